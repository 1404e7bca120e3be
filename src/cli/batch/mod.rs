//! `--batch`: a question on each line of JSON, answered on all cores and printed in order.

mod row;

use std::collections::BTreeMap;
use std::io::{self, BufReader, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use clap::Args;
use rayon::iter::{ParallelBridge, ParallelIterator};
use serde::Serialize;
use serde_json::value::RawValue;

pub(super) use self::row::Row;
use super::input::{self, source_name};
use super::lines::Lines;
use super::operands::{FILES, PATTERNS};
use super::output::{CommandResult, ErrorObject, Failure, Status};
use super::progress;
use crate::base::error::{Error, Result};
use crate::base::json::json_line;
use crate::base::workers::Workers;

#[derive(Args, Debug)]
#[command(next_help_heading = "Many questions at once")]
pub(super) struct Batch {
    /// Answer each line of a JSON Lines file with a line of JSON; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = [PATTERNS, FILES])]
    pub(super) batch: Option<PathBuf>,
    /// The number of rows to work on at once [default: one for each core]
    #[arg(short, long, value_name = "N", requires = "batch")]
    jobs: Option<NonZeroUsize>,
    /// Give every note, even those of comparisons that take a search
    #[arg(long)]
    pub(super) notes: bool,
}

#[derive(Serialize)]
struct BatchLine<'a, T> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a RawValue>,
    #[serde(flatten)]
    fields: T,
}

impl Batch {
    /// With `quiet`, only the exit code tells.
    pub(super) fn run<T: Serialize>(
        &self,
        path: &Path,
        quiet: bool,
        answer: impl Fn(&Row) -> Result<(T, Status)> + Sync,
    ) -> CommandResult {
        let lines = Lines::new(BufReader::with_capacity(1 << 16, input::open(path)?))
            .map_err(|error| error.in_source(source_name(path)))?;
        let rows = lines.filter(|(_, line)| !line.as_ref().is_ok_and(|l| l.trim().is_empty()));

        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(Workers::thread_count(self.jobs))
            .build()
            .map_err(|error| Error::input(format!("cannot start the jobs: {error}")))?;
        let printer =
            Mutex::new(Printer { next: 0, waiting: BTreeMap::new(), status: Status::Yes });
        let printer = || printer.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || {
            pool.install(|| {
                rows.enumerate().par_bridge().try_for_each(|(index, (number, line))| {
                    let (text, status) = answer_line(number, line, &answer);
                    printer().accept(index, if quiet { String::new() } else { text }, status)
                })
            })
        };
        // Where the answers themselves scroll by, they are the progress.
        if io::stdout().is_terminal() && !quiet {
            work()?;
        } else {
            progress::show_changing(|| format!("{} rows", printer().next), work)?;
        }
        Ok(printer().status)
    }
}

fn answer_line<T: Serialize>(
    number: usize,
    line: Result<String>,
    answer: impl Fn(&Row) -> Result<(T, Status)>,
) -> (String, Status) {
    let row = line.as_deref().map_err(Error::clone).and_then(|line| Row::parse(line, number));
    let id = row.as_ref().ok().and_then(Row::id);
    match row.and_then(|row| answer(&row)) {
        Ok((fields, status)) => (json_line(&BatchLine { id, fields }), status),
        Err(error) => {
            (json_line(&BatchLine { id, fields: ErrorObject::from(&error) }), Status::of(&error))
        }
    }
}

/// Prints each answer as soon as all before it are printed.
struct Printer {
    next: usize,
    waiting: BTreeMap<usize, String>,
    status: Status,
}

impl Printer {
    fn accept(&mut self, index: usize, mut text: String, status: Status) -> Result<(), Failure> {
        self.status = self.status.max(status);
        if index != self.next {
            self.waiting.insert(index, text);
            return Ok(());
        }
        self.next += 1;
        while let Some(later) = self.waiting.remove(&self.next) {
            text += &later;
            self.next += 1;
        }
        io::stdout()
            .write_all(text.as_bytes())
            .map_err(|error| Failure::of_write(error, self.status))
    }
}
