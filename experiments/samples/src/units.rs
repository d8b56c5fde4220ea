//! Sizes and densities as command lines and input names spell them.

const SUFFIXES: [(char, u64); 3] = [('G', 1_000_000_000), ('M', 1_000_000), ('K', 1_000)];
const SIZES: std::ops::RangeInclusive<u64> = 1_000..=1_000_000_000_000;

/// Parses a number of bits or symbols, such as `250000`, `100K`, `1M` or `4G` (powers of ten).
pub fn parse_size(text: &str) -> Result<u64, String> {
    let upper = text.trim().to_ascii_uppercase().replace('_', "");
    let (digits, scale) = SUFFIXES
        .iter()
        .find_map(|&(suffix, scale)| Some((upper.strip_suffix(suffix)?, scale)))
        .unwrap_or((&upper, 1));
    let size = digits
        .parse::<u64>()
        .ok()
        .and_then(|number| number.checked_mul(scale));
    size.filter(|size| SIZES.contains(size)).ok_or_else(|| {
        "a size is a whole number from 1K to 1000G, such as 250000, 100K, 1M or 4G".to_owned()
    })
}

/// The shortest spelling that [`parse_size`] reads back.
pub fn format_size(size: u64) -> String {
    match SUFFIXES
        .iter()
        .find(|&&(_, scale)| size > 0 && size.is_multiple_of(scale))
    {
        Some((suffix, scale)) => format!("{}{suffix}", size / scale),
        None => size.to_string(),
    }
}

/// Parses a percentage of ones, such as `50`, `0.1` or `99%`.
pub fn parse_density(text: &str) -> Result<f64, String> {
    let percent = text.trim().trim_end_matches('%').parse::<f64>().ok();
    percent
        .filter(|&percent| 0.0 < percent && percent < 100.0)
        .ok_or_else(|| {
            "a density is a percentage above 0 and below 100, such as 50 or 0.1".to_owned()
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_and_spelled() {
        for (text, size) in [
            ("100K", 100_000),
            ("4G", 4_000_000_000),
            ("1234", 1234),
            ("1500K", 1_500_000),
        ] {
            assert_eq!(parse_size(text), Ok(size));
            assert_eq!(format_size(size), text);
        }
        for text in ["", "0", "-1M", "1.5M", "M", "99999999999999G"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn densities_lie_strictly_between_the_ends() {
        assert_eq!(parse_density("0.1%"), Ok(0.1));
        for text in ["0", "100", "NaN", "half"] {
            assert!(parse_density(text).is_err(), "{text}");
        }
    }
}
