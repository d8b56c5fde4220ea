//! The other end of [`Remote`](super::remote::Remote), whose module describes the protocol.

use std::io::{self, BufRead, Read, Write};
use std::rc::Rc;

use anyhow::{Context, Result, bail};
use pareto_bits::BitVec;

use super::{BuildResult, Host, Local, Outcome, Size};
use crate::compiled::Compiled;
use crate::inputs::{Corpus, Data, Symbols, Values};
use crate::queries::{Domain, Pass, Queries};

/// Answers requests on standard input until it ends.
pub fn serve() -> Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut worker = Worker::default();
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let request: Vec<&str> = line.split_whitespace().collect();
        match worker.answer(&request, &mut input) {
            Ok(reply) => writeln!(output, "{reply}")?,
            // One rival's panic must not take the other contestants with it.
            Err(error) => writeln!(output, "failed {error:#}")?,
        }
        output.flush()?;
        line.clear();
    }
    Ok(())
}

#[derive(Default)]
struct Worker {
    local: Local,
    domain: Option<Domain>,
    queries: Option<Rc<Queries>>,
}

fn read_array<T: bytemuck::Pod>(input: &mut impl Read, len: usize) -> io::Result<Vec<T>> {
    let mut array = vec![T::zeroed(); len];
    input.read_exact(bytemuck::cast_slice_mut(&mut array))?;
    Ok(array)
}

impl Worker {
    fn load(&mut self, data: &Data) -> Result<String> {
        self.domain = Some(data.domain());
        self.local.load(data)?;
        Ok("ok".to_owned())
    }

    fn answer(&mut self, request: &[&str], input: &mut impl Read) -> Result<String> {
        Ok(match request {
            ["describe"] => {
                let Compiled { kernel, features } = Compiled::this_program();
                format!("{kernel}\t{features}")
            }
            ["load", len] => {
                let len: usize = len.parse()?;
                let bits = BitVec::from_words(read_array(input, len.div_ceil(64))?, len)?;
                self.load(&Data::Bits(Rc::new(bits), None))?
            }
            ["load-values", len] => {
                let values = Values::new(read_array(input, len.parse()?)?);
                self.load(&Data::Values(Rc::new(values)))?
            }
            ["load-symbols", len, marker_row] => {
                let symbols = Symbols::new(read_array(input, len.parse()?)?, marker_row.parse()?);
                self.load(&Data::Symbols(Rc::new(symbols)))?
            }
            ["load-corpus", len] => {
                let corpus = Corpus::new(read_array(input, len.parse()?)?)?;
                self.load(&Data::Corpus(Rc::new(corpus)))?
            }
            ["enter", contestant] => match self.local.enter(contestant.parse()?)? {
                BuildResult::Unable(reason) => format!("unable {reason}"),
                BuildResult::Ready(entry) => {
                    let size = |size: &Size| format!(" {}={}", size.part, size.bytes);
                    let series = entry.series.iter().map(|series| format!(" {series}"));
                    let words: String = entry.sizes.iter().map(size).chain(series).collect();
                    format!("ready {}{words}", entry.build_nanos)
                }
            },
            ["rebuild", contestant, count] => self
                .local
                .rebuild(contestant.parse()?, count.parse()?)?
                .to_string(),
            ["queries", operation, count] => {
                let domain = self.domain.as_ref().context("no input is loaded")?;
                let words = read_array(input, count.parse()?)?;
                self.queries = Some(Rc::new(Queries::new(domain, operation.parse()?, words)?));
                "ok".to_owned()
            }
            ["turn", contestant, script @ ..] => {
                let parse = |[mode, start, count]: &[&str; 3]| {
                    let (mode, start, count) = (mode.parse()?, start.parse()?, count.parse()?);
                    Ok(Pass { mode, start, count })
                };
                let passes = script.as_chunks().0.iter().map(parse);
                let passes: Vec<Pass> = passes.collect::<Result<_>>()?;
                let queries = self.queries.as_ref().context("no queries are loaded")?;
                let outcomes = self.local.turn(contestant.parse()?, queries, &passes)?;
                outcomes
                    .iter()
                    .map(|Outcome { timed, faults }| {
                        format!("{} {} {faults} ", timed.nanos, timed.checksum)
                    })
                    .collect()
            }
            _ => bail!("unknown request {request:?}"),
        })
    }
}
