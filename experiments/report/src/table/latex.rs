//! Tables as LaTeX floats, for the packages booktabs and graphicx.

use super::{Cell, Column, Table, one_line};

/// A float cannot break across pages, so a longer table continues in another.
const LINES_PER_FLOAT: usize = 48;
/// LaTeX can hold only so many floats back.
const TABLES_PER_FLUSH: usize = 9;
const PROSE_WIDTH_CM: usize = 6;
const PROSE_CHARACTERS_PER_LINE: usize = 34;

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
            '±' => r"$\pm$".to_owned(),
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
    let mut text = "\\documentclass{article}\n\\usepackage[margin=18mm]{geometry}\n\
        \\usepackage{booktabs,graphicx}\n\\begin{document}\n"
        .to_owned();
    for (name, count) in names.into_iter().zip(1..) {
        text += &format!("\\input{{{name}}}\n");
        if count % TABLES_PER_FLUSH == 0 {
            text += "\\clearpage\n";
        }
    }
    text + "\\end{document}\n"
}

impl Table {
    pub fn to_latex(&self, machine: &str) -> String {
        let mut text = "% Needs \\usepackage{booktabs,graphicx}\n".to_owned();
        for (part, rows) in self.floats().into_iter().enumerate() {
            text += "\\begin{table}[!htbp]\n\\centering\n";
            text += &if part == 0 {
                format!(
                    "\\caption{{{}. {}.}}\n\\label{{tab:{}}}\n",
                    escape(self.title_without_number()),
                    escape(machine),
                    self.name
                )
            } else {
                format!("{} (continued)\\par\n", escape(&self.title))
            };
            text += &format!(
                "\\smallskip\n\\sbox0{{\\small\\begin{{tabular}}{{{}}}\n\\toprule\n",
                self.alignments()
            );
            text += &self.latex_heading();
            text += "\\midrule\n";
            for row in rows {
                text += &line(row.iter().zip(&self.columns).map(|(cell, column)| {
                    let shown = escape(&cell.display());
                    let shown = if cell.is_bold() {
                        format!("\\textbf{{{shown}}}")
                    } else {
                        shown
                    };
                    if column.is_prose {
                        format!(
                            "{{\\raggedright {shown}\\strut\\par}}\\vspace{{-.7\\baselineskip}}"
                        )
                    } else {
                        shown
                    }
                }));
            }
            text += "\\bottomrule\n\\end{tabular}}%\n\
                \\ifdim\\wd0>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox0}\\else\\usebox0\\fi\n";
            if part == 0 && !self.notes.is_empty() {
                text += &format!(
                    "\\par\\smallskip\\parbox{{\\linewidth}}{{\\footnotesize {}}}\n",
                    escape(&self.notes.join(" "))
                );
            }
            text += "\\end{table}\n";
        }
        text
    }

    /// LaTeX numbers its floats itself.
    fn title_without_number(&self) -> &str {
        let numbered = self
            .title
            .strip_prefix("Table ")
            .and_then(|rest| rest.split_once(". "));
        numbered.map_or(&self.title, |(_, title)| title)
    }

    /// The rows, in parts of about equal height.
    fn floats(&self) -> Vec<&[Vec<Cell>]> {
        let lines = |row: &Vec<Cell>| {
            let prose = row
                .iter()
                .zip(&self.columns)
                .filter(|(_, column)| column.is_prose);
            prose
                .map(|(cell, _)| cell.display().len().div_ceil(PROSE_CHARACTERS_PER_LINE))
                .fold(1, usize::max)
        };
        let total: usize = self.rows.iter().map(lines).sum();
        let share = total.div_ceil(total.div_ceil(LINES_PER_FLOAT).max(1));
        let (mut floats, mut start, mut height) = (Vec::new(), 0, 0);
        for (row, end) in self.rows.iter().zip(1..) {
            height += lines(row);
            if height >= share || end == self.rows.len() {
                floats.push(&self.rows[start..end]);
                (start, height) = (end, 0);
            }
        }
        floats
    }

    fn alignments(&self) -> String {
        let alignment = |(index, column): (usize, &Column)| match column.is_prose {
            true => format!("p{{{PROSE_WIDTH_CM}cm}}"),
            false if self.is_numeric(index) => "r".to_owned(),
            false => "l".to_owned(),
        };
        self.columns.iter().enumerate().map(alignment).collect()
    }

    fn latex_heading(&self) -> String {
        let mut text = String::new();
        if self.columns.iter().any(|column| !column.group.is_empty()) {
            let (mut groups, mut rules, mut first) = (Vec::new(), String::new(), 1);
            for run in self.columns.chunk_by(|a, b| a.group == b.group) {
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
            text = line(groups.into_iter()) + &rules + "\n";
        }
        text + &line(self.columns.iter().map(|column| stacked(&column.name, 14)))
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
