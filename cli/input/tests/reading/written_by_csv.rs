//! Random tables that the `csv` crate writes in each dialect. The chosen column is read rightly, or a
//! message names the options that make it so.

use csv::{QuoteStyle, Terminator, WriterBuilder};
use fastrand::Rng;
use pareto_bits_input::{Notation, Reader};

use crate::{Bits, bits};

/// Other cells are made of these, which resemble delimiters, comments, frames and values.
#[rustfmt::skip]
const PIECES: [&str; 24] = [
    "a", "name", "Ünï", "7", "205", "1.5", "NA", "true", ",", ", ", ";", "|", "\t", " ", "\"", "'",
    "\n", "\r\n", "#", "# ", "//", "---", "[", "(2 rows)",
];

struct Table {
    text: Vec<u8>,
    delimiter: u8,
    has_header: bool,
    /// The place of the column named `wanted`, counted from 0.
    column: usize,
    notation: Notation,
    expected: Bits,
}

fn table(random: &mut Rng) -> Table {
    let (width, delimiter) = (random.usize(1..5), random.choice(*b",;\t| ").unwrap());
    let (column, has_header, are_bits) = (random.usize(..width), random.bool(), random.bool());
    let values = Vec::from_iter((0..random.usize(1..7)).map(|_| match are_bits {
        true => random.usize(..2),
        false => random.usize(2..2000),
    }));
    let mut writer = WriterBuilder::new()
        .delimiter(delimiter)
        .quote_style(
            random
                .choice([
                    QuoteStyle::Necessary,
                    QuoteStyle::Always,
                    QuoteStyle::NonNumeric,
                ])
                .unwrap(),
        )
        .terminator(
            random
                .choice([Terminator::CRLF, Terminator::Any(b'\n')])
                .unwrap(),
        )
        .from_writer(Vec::new());
    // The cells of a column are alike, so that a wrong delimiter may divide every row evenly.
    let shapes = Vec::from_iter((0..width).map(|_| cell(random)));
    let wanted = has_header.then(|| "wanted".to_owned()).into_iter();
    for (row, wanted) in wanted
        .chain(values.iter().map(usize::to_string))
        .enumerate()
    {
        let cells = (0..width).map(|index| match random.u8(..3) {
            _ if index == column => wanted.clone(),
            0 | 1 if has_header && row == 0 => format!("name{index}"),
            0 | 1 => shapes[index].clone(),
            _ => cell(random),
        });
        writer.write_record(cells).unwrap();
    }
    let (notation, expected) = if are_bits {
        let ones = (0..values.len()).filter(|&row| values[row] == 1);
        (Notation::Bits, bits(values.len(), ones))
    } else {
        let ones = std::collections::BTreeSet::from_iter(values);
        (Notation::Positions, bits(ones.last().unwrap() + 1, ones))
    };
    let text = writer.into_inner().unwrap();
    Table {
        text,
        delimiter,
        has_header,
        column,
        notation,
        expected,
    }
}

fn cell(random: &mut Rng) -> String {
    (0..random.usize(..4))
        .map(|_| random.choice(PIECES).unwrap())
        .collect()
}

/// Undeclared, a space at the start of a line is indentation, and a first word like `#` a comment.
fn could_be_aligned(table: &Table) -> bool {
    let mut lines = table.text.split(|&byte| byte == b'\n');
    table.delimiter == b' ' && lines.any(|line| matches!(line, [b' ' | b'\t' | b'#' | b'/', ..]))
}

/// The bits, and all that the user is told.
fn read(table: &Table, reader: &Reader) -> (Option<Bits>, String) {
    match reader.sparse(&table.text[..]) {
        Ok(read) => {
            let notes = read.notes.iter().map(|note| format!("{note}\n")).collect();
            (Some(bits(read.bits.len(), read.bits.ones())), notes)
        }
        Err(error) => (None, error.to_string()),
    }
}

#[test]
fn a_column_is_read_as_it_was_written_or_a_message_names_the_option() {
    const TABLES: usize = 800;
    let mut random = Rng::with_seed(7);
    let mut unaided = 0;
    for _ in 0..TABLES {
        let table = table(&mut random);
        let mut reader = Reader::default();
        reader.notation = table.notation;
        reader.column = match table.has_header && random.bool() {
            true => "wanted".parse().ok(),
            false => (table.column + 1).to_string().parse().ok(),
        };
        let shown = format!("{:?} {reader:?}", String::from_utf8_lossy(&table.text));

        let (found, message) = read(&table, &reader);
        let is_right = found.as_ref() == Some(&table.expected);
        let names_option = message.contains("--delimiter") || message.contains("-header");
        assert!(
            is_right || names_option || could_be_aligned(&table),
            "{shown}: {message}"
        );
        unaided += usize::from(is_right);

        (reader.delimiter, reader.header) = (Some(table.delimiter), Some(table.has_header));
        let (found, message) = read(&table, &reader);
        assert_eq!(found, Some(table.expected), "{shown}: {message}");
    }
    assert!(unaided > TABLES * 9 / 10, "{unaided}");
}
