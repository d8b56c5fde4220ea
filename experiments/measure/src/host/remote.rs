//! A host in another process: another build of this program, or the SDSL driver.
//!
//! Each request is a line on the worker's standard input, and gets one line back.
//! Arrays follow their request in the machine's own byte order.
//!
//! | Request | Reply |
//! |---|---|
//! | `describe` | the kernel's name, a tab, the target features |
//! | `load LEN` or `load-values LEN`, then the 64-bit words | `ok` |
//! | `load-symbols LEN MARKER_ROW`, or `load-corpus LEN`, then the bytes | `ok` |
//! | `enter CONTESTANT` | `ready NANOS {PART=BYTES} {OPERATION/MODE}` or `unable REASON` |
//! | `rebuild CONTESTANT COUNT` | `NANOS` |
//! | `queries OPERATION COUNT`, then the queries | `ok` |
//! | `turn CONTESTANT {MODE START COUNT}` | `{NANOS CHECKSUM FAULTS}` |
//!
//! Any request may get `failed REASON`. The worker exits when its input ends.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use bytemuck::cast_slice;

use super::{BuildResult, Entry, Host, Outcome, Size};
use crate::compiled::Compiled;
use crate::contestants::Contestant;
use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries, Series};

pub struct Remote {
    program: PathBuf,
    /// A new process for each input gives back all memory, and confines a rival's crash.
    process: Option<Process>,
}

struct Process {
    child: Child,
    replies: BufReader<ChildStdout>,
    queries: Option<Rc<Queries>>,
}

impl Drop for Process {
    fn drop(&mut self) {
        // `wait` closes the worker's input first. A worker that has already died needs no more.
        let _ = self.child.wait();
    }
}

impl Remote {
    pub fn new(program: &Path) -> Self {
        Self {
            program: program.to_owned(),
            process: None,
        }
    }

    pub fn describe(&mut self) -> Result<Compiled> {
        self.start()?;
        let reply = self.ask("describe", &[])?;
        self.process = None;
        let (kernel, features) = reply
            .split_once('\t')
            .with_context(|| format!("{} is no worker", self.program.display()))?;
        Ok(Compiled {
            kernel: kernel.to_owned(),
            features: features.to_owned(),
        })
    }

    fn start(&mut self) -> Result<()> {
        self.process = None;
        let spawned = Command::new(&self.program)
            .arg("worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut child =
            spawned.with_context(|| format!("cannot start {}", self.program.display()))?;
        let replies = BufReader::new(child.stdout.take().expect("it is piped"));
        self.process = Some(Process {
            child,
            replies,
            queries: None,
        });
        Ok(())
    }

    fn process(&mut self) -> Result<&mut Process> {
        self.process
            .as_mut()
            .context("its process ended earlier on this input")
    }

    fn ask(&mut self, request: &str, array: &[u8]) -> Result<String> {
        let process = self.process()?;
        let requests = process.child.stdin.as_mut().expect("it is piped");
        let mut reply = String::new();
        let exchange = requests
            .write_all(format!("{request}\n").as_bytes())
            .and_then(|()| requests.write_all(array))
            .and_then(|()| process.replies.read_line(&mut reply));
        if exchange.is_err() || !reply.ends_with('\n') {
            let status = process.child.wait()?;
            self.process = None;
            bail!("its process ended ({status})");
        }
        if let Some(reason) = reply.strip_prefix("failed ") {
            bail!("{}", reason.trim_end());
        }
        Ok(reply.trim_end_matches(['\r', '\n']).to_owned())
    }
}

impl Host for Remote {
    fn load(&mut self, data: &Data) -> Result<()> {
        let (request, array): (_, &[u8]) = match data {
            Data::Bits(bits, _) => (format!("load {}", bits.len()), cast_slice(bits.words())),
            Data::Symbols(symbols) => {
                let (len, marker_row) = (symbols.bytes.len(), symbols.marker_row);
                (format!("load-symbols {len} {marker_row}"), &symbols.bytes)
            }
            Data::Corpus(text) => (format!("load-corpus {}", text.bytes.len()), &text.bytes),
            Data::Values(values) => (
                format!("load-values {}", values.domain.len),
                cast_slice(&values.sorted),
            ),
        };
        self.start()?;
        self.ask(&request, array).map(drop)
    }

    fn enter(&mut self, contestant: Contestant) -> Result<BuildResult> {
        let reply = self.ask(&format!("enter {contestant}"), &[])?;
        if let Some(reason) = reply.strip_prefix("unable ") {
            return Ok(BuildResult::Unable(reason.to_owned()));
        }
        let mut words = reply.split(' ').skip(1);
        let build_nanos = words.next().context("the reply has no time")?.parse()?;
        let mut entry = Entry {
            series: Vec::new(),
            sizes: Vec::new(),
            build_nanos,
        };
        for word in words {
            if let Some((part, bytes)) = word.split_once('=') {
                entry.sizes.push(Size {
                    part: part.parse().map_err(anyhow::Error::msg)?,
                    bytes: bytes.parse()?,
                });
            } else {
                let (operation, mode) = word
                    .split_once('/')
                    .with_context(|| format!("{word:?} is no series"))?;
                entry.series.push(Series {
                    operation: operation.parse()?,
                    mode: mode.parse()?,
                });
            }
        }
        Ok(BuildResult::Ready(entry))
    }

    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64> {
        Ok(self
            .ask(&format!("rebuild {contestant} {count}"), &[])?
            .parse()?)
    }

    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Outcome>> {
        let sent = self.process()?.queries.as_ref();
        if !sent.is_some_and(|sent| Rc::ptr_eq(sent, queries)) {
            let request = format!("queries {} {}", queries.operation(), queries.words().len());
            self.ask(&request, cast_slice(queries.words()))?;
            self.process()?.queries = Some(queries.clone());
        }
        let script: String = passes
            .iter()
            .map(|pass| format!(" {} {} {}", pass.mode, pass.start, pass.count))
            .collect();
        let reply = self.ask(&format!("turn {contestant}{script}"), &[])?;
        let numbers: Vec<&str> = reply.split_whitespace().collect();
        ensure!(
            numbers.len() == 3 * passes.len(),
            "the reply {reply:?} does not fit the turn"
        );
        let outcome = |[nanos, checksum, faults]: &[&str; 3]| {
            let (nanos, checksum, faults) = (nanos.parse()?, checksum.parse()?, faults.parse()?);
            let timed = Timed { nanos, checksum };
            Ok(Outcome { timed, faults })
        };
        numbers.as_chunks().0.iter().map(outcome).collect()
    }
}
