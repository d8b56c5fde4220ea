//! Numbers, lists and lines as people read them.

/// The decimals that give `value` this many significant digits.
pub fn decimals_for(value: f64, digits: i32) -> usize {
    if value == 0.0 || !value.is_finite() {
        return 0;
    }
    (digits - 1 - value.abs().log10().floor() as i32).clamp(0, 9) as usize
}

/// With commas between the thousands.
pub fn grouped(value: f64, decimals: usize) -> String {
    let mut text = format!("{:.decimals$}", value.abs());
    let mut end = text.find('.').unwrap_or(text.len());
    while end > 3 {
        end -= 3;
        text.insert(end, ',');
    }
    let is_negative = value < 0.0 && text.contains(|c| ('1'..='9').contains(&c));
    if is_negative {
        format!("-{text}")
    } else {
        text
    }
}

/// To three significant digits.
pub fn significant(value: f64) -> String {
    grouped(value, decimals_for(value, 3))
}

/// To at most this many significant digits, without trailing zeros.
pub fn trimmed(value: f64, digits: i32) -> String {
    let text = format!("{value:.*}", decimals_for(value, digits));
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text
    }
}

/// 100K, 1M, 2.5G; a count that is not so round is written out.
pub fn count(count: u64) -> String {
    for (unit, suffix) in [(1_000_000_000, "G"), (1_000_000, "M"), (1_000, "K")] {
        if count >= unit && count.is_multiple_of(unit / 10) {
            return format!("{}{suffix}", trimmed(count as f64 / unit as f64, 9));
        }
    }
    grouped(count as f64, 0)
}

pub fn percent(fraction: f64) -> String {
    format!("{}%", trimmed(fraction * 100.0, 6))
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = impl Into<String>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Breaks text at spaces into the longest lines that fit.
pub fn wrap(text: &str, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if fits(&format!("{line} {word}")) => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Replaces line breaks and other control characters, which no format can hold in a cell or a label.
pub fn one_line(text: &str) -> String {
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unprintable, " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers() {
        assert_eq!(
            [0.01234, 1.655, 166.3, 12345.6].map(significant),
            ["0.0123", "1.66", "166", "12,346"]
        );
        assert_eq!(
            [100_000, 2_500_000, 4_000_000_000, 199_523].map(count),
            ["100K", "2.5M", "4G", "199,523"]
        );
        assert_eq!([0.001, 0.1, 0.9999].map(percent), ["0.1%", "10%", "99.99%"]);
        assert_eq!(
            [grouped(-1234.5, 1), grouped(-0.001, 1)],
            ["-1,234.5", "0.0"]
        );
    }

    #[test]
    fn text() {
        assert_eq!([list(["a"]), list(["a", "b", "c"])], ["a", "a, b and c"]);
        assert_eq!(wrap("aa bb cc", |line| line.len() <= 5), ["aa bb", "cc"]);
    }
}
