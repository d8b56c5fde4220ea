//! Reads one field as a whole number, exactly: no value passes through floating point.

use crate::Problem;

/// A field of this length is no number.
pub(crate) const LONGEST_FIELD: usize = 128;

/// A whole number, with how it was written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Number {
    pub value: u64,
    /// The digits before any point, leading zeros included.
    pub digits: usize,
    pub zero_padded: bool,
    /// The digits after the point, or `None` if there is no point or there is an exponent.
    pub decimals: Option<usize>,
    /// The number is written in digits alone.
    pub bare: bool,
}

impl Number {
    /// Whether a thousands separator could follow it.
    pub fn could_lead_thousands(&self) -> bool {
        self.digits <= 3 && self.value != 0 && !self.zero_padded
    }
}

#[inline(always)]
pub(crate) fn parse(text: &[u8]) -> Result<Number, Problem> {
    // Nineteen digits cannot overflow.
    if (1..=19).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
        return Ok(Number {
            value: text
                .iter()
                .fold(0, |value, digit| value * 10 + u64::from(digit - b'0')),
            digits: text.len(),
            zero_padded: text.len() > 1 && text[0] == b'0',
            decimals: None,
            bare: true,
        });
    }
    parse_unusual(&String::from_utf8_lossy(text))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_unusual(text: &str) -> Result<Number, Problem> {
    if text.len() > 19 && text.bytes().all(|byte| matches!(byte, b'0' | b'1')) {
        return Err(Problem::LooksLikeBits);
    }
    let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (
            mantissa,
            Some(exponent.parse::<i16>().map_err(|_| diagnose(text))?),
        ),
        None => (unsigned, None),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let written = whole.len() + fraction.len();
    if written == 0 || !is_digits(whole) || !is_digits(fraction) {
        return Err(diagnose(text));
    } else if unsigned.len() < text.len() && !text.starts_with('+') {
        return Err(Problem::Negative);
    } else if text.len() >= LONGEST_FIELD {
        return Err(Problem::Overflow);
    }

    let point = whole
        .len()
        .saturating_add_signed(exponent.unwrap_or(0).into());
    let digits = || {
        whole
            .bytes()
            .chain(fraction.bytes())
            .map(|digit| u64::from(digit - b'0'))
    };
    if digits().skip(point).any(|digit| digit != 0) {
        return Err(Problem::Fraction);
    }
    let value = digits()
        .chain(std::iter::repeat(0))
        .take(point)
        .try_fold(0u64, |value, digit| {
            value.checked_mul(10)?.checked_add(digit)
        })
        .ok_or(Problem::Overflow)?;
    // People and R write 1e6 and 2.5e6 for round numbers; spreadsheets round to 1.23E+06.
    if point > written && written > 2 {
        return Err(Problem::Rounded);
    }
    Ok(Number {
        value,
        digits: point,
        zero_padded: whole.len() > 1 && whole.starts_with('0'),
        decimals: (exponent.is_none() && mantissa.contains('.')).then_some(fraction.len()),
        bare: is_digits(text),
    })
}

/// Says what a field is, given that it is no number.
fn diagnose(text: &str) -> Problem {
    const MISSING: [&str; 12] = [
        "nan",
        "na",
        "n/a",
        "<na>",
        "null",
        "none",
        "nil",
        "inf",
        "infinity",
        "undefined",
        "\\n",
        "\u{221e}",
    ];
    let numbers_between = |marks: &[char]| {
        let is_number = |part: &str| !part.is_empty() && is_digits(part);
        text.split(marks)
            .all(is_number)
            .then(|| text.split(marks).count())
    };
    let unsigned = text.trim_start_matches(['+', '-']);
    let is_date = numbers_between(&['-', '/', ':', 'T']).is_some_and(|parts| parts >= 3)
        || text.split('.').map(str::len).eq([2, 2, 4]);
    if MISSING
        .iter()
        .any(|word| word.eq_ignore_ascii_case(unsigned))
        || is_spreadsheet_error(text.as_bytes())
    {
        Problem::Missing
    } else if is_date {
        Problem::Word
    } else if numbers_between(&['-', '\u{2013}']).is_some()
        || text.contains("..") && text.contains(char::is_numeric)
    {
        Problem::Range
    } else if numbers_between(&[',']) == Some(2) && text.split(',').nth(1).map(str::len) != Some(3)
    {
        Problem::DecimalComma
    } else if numbers_between(&[
        ' ', '.', ',', '\'', '_', '\u{2019}', '\u{a0}', '\u{2009}', '\u{202f}',
    ])
    .is_some()
    {
        Problem::GroupedDigits
    } else if text
        .chars()
        .find(|c| c.is_alphanumeric())
        .is_some_and(char::is_numeric)
    {
        Problem::NotDecimal
    } else {
        Problem::Word
    }
}

/// Whether it is `#N/A`, `#DIV/0!`, `#NAME?` or a translation, which must not pass for a comment.
pub(crate) fn is_spreadsheet_error(text: &[u8]) -> bool {
    match text {
        b"#N/A" | b"#NV" | b"#N/D" | b"#N/B" | b"#NA" => true,
        [b'#', name @ .., b'!' | b'?'] => {
            !name.is_empty() && !name.iter().any(u8::is_ascii_lowercase)
        }
        _ => false,
    }
}

/// Removes blanks, quotes and invisible characters from both ends of a cell.
#[inline]
pub(crate) fn trim(mut text: &[u8]) -> &[u8] {
    const EDGES: [&str; 14] = [
        " ", "\t", "\x1a", "\"", "'", "\u{2018}", "\u{2019}", "\u{201c}", "\u{201d}", "\u{a0}",
        "\u{200b}", "\u{202f}", "\u{3000}", "\u{feff}",
    ];
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if is_plain(text.first()) && is_plain(text.last()) {
        return text;
    }
    while let Some(rest) = EDGES
        .iter()
        .find_map(|edge| text.strip_suffix(edge.as_bytes()))
    {
        text = rest;
    }
    while let Some(rest) = EDGES
        .iter()
        .find_map(|edge| text.strip_prefix(edge.as_bytes()))
    {
        text = rest;
    }
    text
}
