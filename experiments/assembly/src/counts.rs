//! Reading ARM64 assembly as rustc emits it.

/// What one function holds, whether or not a given query runs it.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Counts<'a> {
    pub structure: &'a str,
    pub query: &'a str,
    pub instructions: usize,
    pub calls: usize,
    pub conditional_branches: usize,
    pub horizontal_sums: usize,
}

/// The counts of every probe in `assembly`, by name.
pub fn of_probes(assembly: &str) -> Vec<Counts<'_>> {
    let mut probes = Vec::new();
    let mut lines = assembly.lines();
    while let Some(line) = lines.next() {
        let Some((structure, query)) = probe_name(line) else {
            continue;
        };
        let mut counts = Counts {
            structure,
            query,
            ..Counts::default()
        };
        lines
            .by_ref()
            .take_while(|line| line.trim() != ".cfi_endproc")
            .for_each(|line| counts.add(line));
        probes.push(counts);
    }
    probes.sort();
    probes
}

/// Symbols start with an underscore on macOS.
fn probe_name(line: &str) -> Option<(&str, &str)> {
    line.trim_start_matches('_')
        .strip_prefix("probe_")?
        .strip_suffix(':')?
        .split_once('_')
}

impl Counts<'_> {
    fn add(&mut self, line: &str) {
        let mut words = line.split_whitespace();
        let is_mnemonic = |word: &&str| {
            word.starts_with(|c: char| c.is_ascii_lowercase()) && !word.ends_with(':')
        };
        let Some(mnemonic) = words.next().filter(is_mnemonic) else {
            return;
        };
        self.instructions += 1;
        // Apple's syntax joins the lanes to the mnemonic, as in `addv.8b`.
        match mnemonic.split_once('.').unwrap_or((mnemonic, "")) {
            ("bl" | "blr", _) => self.calls += 1,
            ("b", "") if words.next().is_some_and(|target| !target.contains("LBB")) => {
                self.calls += 1
            }
            ("b", "") => {}
            ("b" | "cbz" | "cbnz" | "tbz" | "tbnz", _) => self.conditional_branches += 1,
            ("addv" | "uaddlv" | "saddlv", _) => self.horizontal_sums += 1,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_line_is_told_apart() {
        let assembly = "_other:\n\tbl\t_x\n\t.cfi_endproc\n\
            _probe_Some_rank1:\n\t.cfi_startproc\n\tcmp\tx1, x8\n\tb.hs\tLBB0_2\n\tcbz\tx0, LBB0_2\n\
            Lloh0:\n\t; InlineAsm Start\n\tuaddlv.16b\th0, v0\n\tb\tLBB0_3\nLBB0_2:\n\tbl\t_cold\n\
            \tb\t_tail\n\tret\n\t.loh AdrpAdd\tLloh0, Lloh1\n\t.cfi_endproc\n\tret\n";
        let expected = Counts {
            structure: "Some",
            query: "rank1",
            instructions: 8,
            calls: 2,
            conditional_branches: 2,
            horizontal_sums: 1,
        };
        assert_eq!(of_probes(assembly), [expected]);
    }
}
