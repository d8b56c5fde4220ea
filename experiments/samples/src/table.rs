//! One CSV file of typed rows.

use std::{fs, path::Path};

use serde::{Serialize, de::DeserializeOwned};

use crate::manifest::ManifestEntry;
use crate::unstable::Profile;
use crate::{
    Conditions, CoreKind, Error, Input, Machine, Member, OtherBuild, Paged, Repeated,
    RrrCandidates, RrrSetup, Run, Schedule, Skipped, SpaceSample, Timing, VerifyCount,
    write_atomic,
};

/// A type that is one row of one file.
pub trait Row: Serialize + DeserializeOwned {
    /// The file's name within a run's folder.
    const FILE: &'static str;
    /// The file's first line.
    const HEADER: &'static str;
}

macro_rules! files {
    ($($row:ty: $file:literal, $header:literal;)+) => {
        $(impl Row for $row {
            const FILE: &'static str = $file;
            const HEADER: &'static str = $header;
        })+
    };
}

files! {
    ManifestEntry: "manifest.csv", "file,rows";
    Machine: "machine.csv", "cpu,arch,os,os_version,cores,memory_bytes,l1d_bytes,l2_bytes,l3_bytes,\
        efficiency_cores,efficiency_l1d_bytes,efficiency_l2_bytes,cache_line_bytes,huge_pages";
    Run: "run.csv", "date,seconds,quick,commit,seed,repetitions,warm_up_ms,load_average,rustc,rustflags,\
        features,kernel,default_features,default_kernel,cxx,rivals";
    Input: "inputs.csv", "name,kind,len,density_percent,ones,symbol_bits,credit";
    Timing: "timings.csv", "input,contestant,build,operation,mode,repetition,count,nanos";
    SpaceSample: "space.csv", "input,contestant,part,bytes";
    Skipped: "skipped.csv", "input,contestant,build,operation,reason";
    VerifyCount: "verify.csv", "suite,vectors,assertions,failures";
    RrrSetup: "rrr-setup.csv", "repetition,nanos";
    RrrCandidates: "rrr-candidates.csv", "input,repetition,selects,candidates";
    Conditions: "conditions.csv", "on_battery,low_power_mode,sdsl_version";
    CoreKind: "cores.csv", "name,cores,l1d_bytes,l2_bytes";
    OtherBuild: "builds.csv", "build,kernel,features";
    Member: "collections.csv", "input,collection";
    Schedule: "schedule.csv", "input,contestant,build,operation,mode,heat,rounds_per_block";
    Paged: "paged.csv", "input,contestant,build,operation,mode,repetition,faults";
    Repeated: "repeated.csv", "input,contestant,operation,distinct,repetition,count,nanos";
    Profile: "contestants.csv", "id,label,origin,subject,form,library,compresses,stands_in_for,\
        lacks_on_arm64,forced_kernel,copy_of";
}

/// Writes `rows` under their header, atomically.
pub fn write_csv<R: Row>(path: &Path, rows: &[R]) -> Result<(), Error> {
    let header = format!("{}\n", R::HEADER).into_bytes();
    let mut writer = csv::WriterBuilder::new()
        .has_headers(false)
        .from_writer(header);
    for row in rows {
        writer
            .serialize(row)
            .map_err(|error| Error::file(path, error))?;
    }
    write_atomic(
        path,
        writer
            .into_inner()
            .map_err(|error| Error::file(path, error))?,
    )
}

/// Reads a file that [`write_csv`] wrote.
pub fn read_csv<R: Row>(path: &Path) -> Result<Vec<R>, Error> {
    Table::read(path).map(|table| table.rows)
}

/// Rows that remember their lines, for later checks to name.
pub(crate) struct Table<R> {
    pub rows: Vec<R>,
    pub lines: Vec<u64>,
}

impl<R: Row> Table<R> {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut bytes =
            fs::read(path).map_err(|error| Error::file(path, format!("cannot read: {error}")))?;
        // A checkout may have turned line ends into CRLF, which would shift the parser's line numbers.
        bytes.retain(|&byte| byte != b'\r');
        let mut reader = csv::Reader::from_reader(&bytes[..]);
        let header = reader
            .headers()
            .map_err(|error| explain::<R>(path, &error))?
            .clone();
        if !header.iter().eq(R::HEADER.split(',')) {
            return Err(Error::line(
                path,
                1,
                format!("the header should be {}", R::HEADER),
            ));
        }
        if !bytes.ends_with(b"\n") {
            let line = bytes.split(|&byte| byte == b'\n').count() as u64;
            return Err(Error::line(
                path,
                line,
                "the file is cut short in the middle of this line",
            ));
        }
        let mut table = Self {
            rows: Vec::new(),
            lines: Vec::new(),
        };
        for record in reader.records() {
            let record = record.map_err(|error| explain::<R>(path, &error))?;
            let row = record
                .deserialize(Some(&header))
                .map_err(|error| explain::<R>(path, &error))?;
            table.rows.push(row);
            table
                .lines
                .push(record.position().map_or(0, csv::Position::line));
        }
        Ok(table)
    }
}

fn explain<R: Row>(path: &Path, error: &csv::Error) -> Error {
    let cause = match error.kind() {
        csv::ErrorKind::UnequalLengths {
            expected_len, len, ..
        } => {
            format!("{len} fields where there should be {expected_len}")
        }
        csv::ErrorKind::Deserialize { err, .. } => {
            match err
                .field()
                .and_then(|field| R::HEADER.split(',').nth(field as usize))
            {
                Some(column) => format!("column {column}: {}", err.kind()),
                None => err.kind().to_string(),
            }
        }
        csv::ErrorKind::Utf8 { .. } => "the text is not UTF-8".to_owned(),
        _ => error.to_string(),
    };
    Error::line(path, error.position().map_or(1, csv::Position::line), cause)
}
