//! Tables as LaTeX floats, for the packages booktabs and graphicx.

use super::{Column, Table};
use crate::format::one_line;

/// A float cannot break across pages, so a longer table continues in another.
const ROWS_PER_FLOAT: usize = 48;

fn escape(text: &str) -> String {
    one_line(text)
        .chars()
        .map(|c| match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!(r"\{c}"),
            // After `\\` or a rule, these would be read as its argument.
            '[' | ']' | '*' => format!("{{{c}}}"),
            '\\' => r"\textbackslash{}".to_owned(),
            '~' => r"\textasciitilde{}".to_owned(),
            '^' => r"\textasciicircum{}".to_owned(),
            '<' => r"\textless{}".to_owned(),
            '>' => r"\textgreater{}".to_owned(),
            '|' => r"\textbar{}".to_owned(),
            '×' => r"$\times$".to_owned(),
            '“' => "``".to_owned(),
            '”' => "''".to_owned(),
            '–' => "--".to_owned(),
            'Ð' | 'Þ' | 'ð' | 'þ' | '÷' => code_point(c),
            ' '..='~' | 'À'..='ÿ' => c.to_string(),
            _ => code_point(c),
        })
        .collect()
}

/// pdfLaTeX stops at a character that its fonts lack.
fn code_point(c: char) -> String {
    format!("{{[}}U+{:04X}{{]}}", u32::from(c))
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// A document that shows the tables with these file stems.
pub fn document<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let inputs = String::from_iter(names.into_iter().map(|name| format!("\\input{{{name}}}\n")));
    format!(
        "\\documentclass{{article}}\n\\usepackage[margin=18mm]{{geometry}}\n\
         \\usepackage{{booktabs,graphicx}}\n\\begin{{document}}\n{inputs}\\end{{document}}\n"
    )
}

impl Table {
    pub fn to_latex(&self, caption: &str, notes: &str) -> String {
        let mut text = "% Needs \\usepackage{booktabs,graphicx}\n".to_owned();
        let alignments = String::from_iter(
            self.columns
                .iter()
                .map(|column| if column.is_numeric() { 'r' } else { 'l' }),
        );
        for (part, rows) in Vec::from_iter(0..self.height())
            .chunks(ROWS_PER_FLOAT)
            .enumerate()
        {
            text += "\\begin{table}[!htbp]\n\\centering\n";
            text += &match (part, escape(caption)) {
                (0, caption) => format!("\\caption{{{caption}}}\n\\label{{tab:{}}}\n", self.name),
                (_, caption) => format!("{caption} (continued)\\par\n"),
            };
            text += &format!(
                "\\smallskip\n\\sbox0{{\\small\\begin{{tabular}}{{{alignments}}}\n\\toprule\n"
            );
            text += &self.latex_heading();
            text += "\\midrule\n";
            for &row in rows {
                text += &line(self.columns.iter().map(|Column { cells, .. }| {
                    let shown = escape(&cells[row].display());
                    if cells[row].is_bold() {
                        format!("\\textbf{{{shown}}}")
                    } else {
                        shown
                    }
                }));
            }
            text += "\\bottomrule\n\\end{tabular}}%\n\
                \\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n";
            if part == 0 {
                text += &format!(
                    "\\par\\smallskip\\parbox{{\\linewidth}}{{\\footnotesize {}}}\n",
                    escape(notes)
                );
            }
            text += "\\end{table}\n";
        }
        text
    }

    fn latex_heading(&self) -> String {
        let (mut groups, mut rules, mut first) = (Vec::new(), String::new(), 1);
        for run in self.groups() {
            groups.push(format!(
                "\\multicolumn{{{}}}{{c}}{{{}}}",
                run.len(),
                stacked(&run[0].group, 12 * run.len())
            ));
            if !run[0].group.is_empty() {
                rules += &format!("\\cmidrule(lr){{{first}-{}}}", first + run.len() - 1);
            }
            first += run.len();
        }
        let above = if groups.is_empty() {
            String::new()
        } else {
            line(groups.into_iter()) + &rules + "\n"
        };
        above + &line(self.columns.iter().map(|column| stacked(&column.name, 14)))
    }
}

/// Breaks a heading into lines, so that it does not widen its columns.
fn stacked(heading: &str, width: usize) -> String {
    let lines = crate::format::wrap(heading, |line| line.chars().count() <= width);
    if lines.len() < 2 {
        return escape(heading);
    }
    let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
    format!(
        "\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\end{{tabular}}",
        lines.join(r"\\")
    )
}
