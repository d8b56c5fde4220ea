//! Reading ARM64 assembly as rustc emits it.

#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Probe<'a> {
    pub library: &'a str,
    pub structure: &'a str,
    pub query: &'a str,
}

/// What one function holds, whether or not a given query runs it.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Counts<'a> {
    pub probe: Probe<'a>,
    pub instructions: usize,
    pub calls: usize,
    pub conditional_branches: usize,
    /// Sums and minimums across the lanes of a vector.
    pub reductions: usize,
    /// Moves from a general register to a vector one.
    pub transfers_in: usize,
    /// Moves from a vector register to a general one.
    pub transfers_out: usize,
}

/// The counts of every probe in `assembly`, by name.
pub fn of_probes(assembly: &str) -> Vec<Counts<'_>> {
    let mut probes = Vec::new();
    let mut lines = assembly.lines();
    while let Some(line) = lines.next() {
        let Some(probe) = probe_name(line) else {
            continue;
        };
        let mut counts = Counts {
            probe,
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
fn probe_name(line: &str) -> Option<Probe<'_>> {
    let name = line.trim_start_matches('_').strip_prefix("probe_")?;
    let (library, name) = name.strip_suffix(':')?.split_once('_')?;
    let (structure, query) = name.split_once('_')?;
    Some(Probe {
        library,
        structure,
        query,
    })
}

enum RegisterFile {
    General,
    Vector,
}

impl RegisterFile {
    /// `None` for an operand that is no numbered register.
    fn of(operand: &str) -> Option<Self> {
        match operand.as_bytes() {
            [b'w' | b'x', b'0'..=b'9', ..] => Some(Self::General),
            [b'v' | b'q' | b'd' | b's' | b'h' | b'b', b'0'..=b'9', ..] => Some(Self::Vector),
            _ => None,
        }
    }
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
            ("addv" | "uaddlv" | "saddlv" | "uminv" | "umaxv", _) => self.reductions += 1,
            ("fmov" | "mov" | "umov" | "smov" | "ins" | "dup", _) => {
                let mut files = words.map(RegisterFile::of);
                match (files.next().flatten(), files.next().flatten()) {
                    (Some(RegisterFile::Vector), Some(RegisterFile::General)) => {
                        self.transfers_in += 1
                    }
                    (Some(RegisterFile::General), Some(RegisterFile::Vector)) => {
                        self.transfers_out += 1
                    }
                    _ => {}
                }
            }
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
            _probe_ours_Some_rank1:\n\t.cfi_startproc\n\tcmp\tx1, x8\n\tb.hs\tLBB0_2\n\tcbz\tx0, LBB0_2\n\
            Lloh0:\n\t; InlineAsm Start\n\tuaddlv.16b\th0, v0\n\tb\tLBB0_3\nLBB0_2:\n\tbl\t_cold\n\
            \tb\t_tail\n\tret\n\t.loh AdrpAdd\tLloh0, Lloh1\n\t.cfi_endproc\n\tret\n";
        let expected = Counts {
            probe: Probe {
                library: "ours",
                structure: "Some",
                query: "rank1",
            },
            instructions: 8,
            calls: 2,
            conditional_branches: 2,
            reductions: 1,
            transfers_in: 0,
            transfers_out: 0,
        };
        assert_eq!(of_probes(assembly), [expected]);
    }

    #[test]
    fn a_transfer_is_a_move_between_the_two_register_files() {
        let transfers = |line| {
            let mut counts = Counts::default();
            counts.add(line);
            [counts.transfers_in, counts.transfers_out]
        };
        for line in [
            "fmov d0, x15",
            "dup.8h v2, w1",
            "mov.d v0[1], x9",
            "mov v0.d[1], x9",
        ] {
            assert_eq!(transfers(line), [1, 0], "{line}");
        }
        for line in [
            "fmov w10, s0",
            "umov.h w8, v0[3]",
            "mov.d x9, v1[1]",
            "smov x0, v0.b[0]",
        ] {
            assert_eq!(transfers(line), [0, 1], "{line}");
        }
        for line in [
            "mov x0, x8",
            "mov w1, #1",
            "dup.4h v1, v0[4]",
            "ldr d0, [x9]",
            "mov x29, sp",
        ] {
            assert_eq!(transfers(line), [0, 0], "{line}");
        }
    }
}
