//! Our library asks Linux for huge pages and its rivals do not, so a comparison gives them to nobody.

/// Turns huge pages off for this process and all that it starts. The run's description tells if
/// that worked.
pub fn forgo_huge_pages() {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_thp_disable(true);
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    #[test]
    fn the_description_says_that_they_are_off() {
        super::forgo_huge_pages();
        assert_eq!(pareto_bits_machine::describe().huge_pages, "off for all");
    }
}
