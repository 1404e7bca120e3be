//! `regeq compare --against`: many files against one solution.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use itertools::Itertools;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;
use walkdir::WalkDir;

use super::global::Global;
use super::operands::{Operand, Operands, own_warnings};
use super::output::{self, CommandResult, Status};
use super::{input, notes, progress};
use crate::api::{Language, Options};
use crate::base::error::{Error, Result};
use crate::base::escape::{inert, printable, quoted};
use crate::base::json::json_line;
use crate::base::note::Note;
use crate::base::phrase::Audience;
use crate::base::prose::{clipped, counted};
use crate::base::workers::Workers;
use crate::compare::{Comparison, Relation};

const HEADINGS: [&str; 8] = [
    "file",
    "verdict",
    "wrongly accepted",
    "wrongly rejected",
    "DFA",
    "states",
    "minimal",
    "remarks",
];

const WIDEST_EXAMPLE: usize = 30;

#[derive(Args)]
#[command(next_help_heading = "Marking")]
pub(super) struct Marking {
    /// Compare one solution with each of these files, and with all that these folders hold
    #[arg(long, value_name = "PATH", num_args = 1.., conflicts_with_all = ["same", "groups", "is_global", "batch"])]
    pub(super) against: Vec<PathBuf>,
    /// How to write the rows [default: text]
    #[arg(long, requires = "against")]
    format: Option<SheetFormat>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum SheetFormat {
    /// Aligned plain text
    Text,
    /// For a spreadsheet
    Csv,
    /// A line for each file; the same as --json
    Json,
}

#[derive(Serialize)]
struct MarkedFile {
    file: String,
    #[serde(flatten)]
    grade: Grade,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Grade {
    Compared {
        #[serde(flatten)]
        comparison: Comparison,
        /// These four are `None` for a pattern.
        deterministic: Option<bool>,
        complete: Option<bool>,
        states: Option<usize>,
        minimal: Option<bool>,
        notes: Vec<Note>,
        warnings: Vec<String>,
    },
    Broken {
        error: Error,
    },
}

impl Marking {
    pub(super) fn run(
        &self,
        operands: &Operands,
        [own_options, options]: [Options; 2],
        expected: &[Relation],
        is_quiet: bool,
        global: &Global,
    ) -> CommandResult {
        let solution = read_solution(operands, &own_options)?;
        let options = options.beside(&solution);
        let files = self.files()?;
        let mark = |index: usize| {
            let (path, fault) = &files[index];
            let grade = fault.clone().map_or_else(|| grade(path, &solution, &options), Err);
            let broken =
                |error: Error| Grade::Broken { error: error.worded_for(Audience::CommandLine) };
            MarkedFile { file: input::source_name(path), grade: grade.unwrap_or_else(broken) }
        };
        let rows = progress::show("marking", || Workers::default().map(files.len(), mark));
        let statuses = rows.iter().map(|row| row.grade.status(expected)).collect_vec();
        let status = statuses.iter().copied().max().unwrap_or(Status::Yes);
        let text = match if global.json {
            SheetFormat::Json
        } else {
            self.format.unwrap_or(SheetFormat::Text)
        } {
            _ if is_quiet => return Ok(status),
            SheetFormat::Json => rows.iter().map(json_line).collect(),
            SheetFormat::Csv => spreadsheet(&rows)?,
            SheetFormat::Text => aligned(&rows) + &summary(&statuses),
        };
        if !global.json {
            notes::tell(
                &solution.notes().into_iter().map(|note| note.about("solution")).collect_vec(),
            );
        }
        output::print(text, status)
    }

    /// In the order given, and within a folder by name. Hidden files are a system's, not answers.
    fn files(&self) -> Result<Vec<(PathBuf, Option<Error>)>> {
        let mut files = Vec::new();
        for path in &self.against {
            if !path.is_dir() {
                files.push((path.clone(), None));
                continue;
            }
            let is_shown = |entry: &walkdir::DirEntry| {
                let name = entry.file_name().to_string_lossy();
                entry.depth() == 0 || !name.starts_with('.') && name != "__MACOSX"
            };
            let before = files.len();
            for entry in WalkDir::new(path)
                .follow_links(true)
                .sort_by_file_name()
                .into_iter()
                .filter_entry(is_shown)
            {
                match entry {
                    Ok(entry) if entry.file_type().is_dir() => {}
                    Ok(entry) if entry.file_type().is_file() => {
                        files.push((entry.into_path(), None))
                    }
                    // Reading a pipe could wait for ever.
                    Ok(entry) => files
                        .push((entry.into_path(), Some(Error::input("this is no ordinary file")))),
                    Err(error) => files.push((
                        error.path().unwrap_or(path).to_owned(),
                        Some(Error::input(error.to_string())),
                    )),
                }
            }
            if files.len() == before {
                return Err(
                    Error::input("the folder holds no file").in_source(path.display().to_string())
                );
            }
        }
        Ok(files)
    }
}

/// Among so many files, one that is named without `-f` is surely meant as a file too.
fn read_solution(operands: &Operands, options: &Options) -> Result<Language> {
    let [operand] = operands.exactly("one solution before --against")?;
    match operand {
        Operand::Text(name)
            if Path::new(name).extension().is_some() && Path::new(name).is_file() =>
        {
            Operand::File(name.into()).load()?.told_language(options, "solution")
        }
        _ => operand.load()?.told_language(options, "solution"),
    }
}

fn grade(path: &Path, solution: &Language, options: &Options) -> Result<Grade> {
    let answer = options.read_file(&input::read(path)?)?;
    let comparison = solution.compare(&answer)?;
    let structure = answer.structure()?;
    Ok(Grade::Compared {
        deterministic: structure.map(|own| own.deterministic),
        complete: structure.map(|own| own.complete),
        states: structure.map(|own| own.states),
        minimal: structure.map(|own| own.minimal),
        notes: solution.notes_on_answer(&answer, &comparison),
        warnings: own_warnings(&answer).cloned().collect(),
        comparison,
    })
}

impl Grade {
    fn status(&self, expected: &[Relation]) -> Status {
        match self {
            Self::Compared { comparison, .. } => {
                Status::yes_if(expected.contains(&comparison.relation()))
            }
            Self::Broken { error } => Status::of(error),
        }
    }
}

impl MarkedFile {
    /// One for each of the [`HEADINGS`]. Strings keep their quotes, so that the empty one shows.
    fn cells(&self) -> [String; 8] {
        let mut cells: [String; 8] = Default::default();
        cells[0] = printable(&self.file);
        match &self.grade {
            Grade::Compared {
                comparison, deterministic, states, minimal, notes, warnings, ..
            } => {
                let yes_or_no = |holds: &Option<bool>| {
                    holds.map_or("", |holds| if holds { "yes" } else { "no" }).to_owned()
                };
                let remarks = warnings.iter().chain(notes.iter().map(|note| &note.message));
                cells[1..].clone_from_slice(&[
                    comparison.relation().to_string(),
                    comparison.only_right().map(quoted).unwrap_or_default(),
                    comparison.only_left().map(quoted).unwrap_or_default(),
                    yes_or_no(deterministic),
                    states.map(|count| count.to_string()).unwrap_or_default(),
                    yes_or_no(minimal),
                    remarks.format(". ").to_string(),
                ]);
            }
            Grade::Broken { error } => {
                let line = error.location().map(|place| format!("line {}: ", place.line));
                cells[1] = "error".into();
                cells[7] = line.unwrap_or_default() + &printable(error.message());
            }
        }
        cells
    }
}

fn spreadsheet(rows: &[MarkedFile]) -> Result<String> {
    let mut out = csv::Writer::from_writer(Vec::new());
    let header = HEADINGS.map(|heading| heading.to_lowercase().replace(' ', "_"));
    for record in [header].into_iter().chain(rows.iter().map(|row| row.cells().map(inert))) {
        out.write_record(record).map_err(|error| Error::input(error.to_string()))?;
    }
    let bytes = out.into_inner().map_err(|error| Error::input(error.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The remarks stand on a line of their own, below the row.
fn aligned(rows: &[MarkedFile]) -> String {
    let mut table = vec![HEADINGS.map(str::to_owned)];
    table[0][7].clear();
    for mut cells in rows.iter().map(MarkedFile::cells) {
        cells[2..4].iter_mut().for_each(|example| *example = clipped(example, WIDEST_EXAMPLE));
        table.push(cells);
    }
    let widths: [usize; 7] = std::array::from_fn(|column| {
        table.iter().map(|row| row[column].width()).max().unwrap_or(0)
    });
    let lines = |[cells @ .., remarks]: &[String; 8]| {
        let padded = cells
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell}{:1$}", "", width - cell.width()));
        let remarks = if remarks.is_empty() { String::new() } else { format!("    {remarks}\n") };
        format!("{}\n{remarks}", padded.format("  ").to_string().trim_end())
    };
    table.iter().map(lines).collect()
}

fn summary(statuses: &[Status]) -> String {
    let kinds = [
        (Status::Yes, "right"),
        (Status::No, "wrong"),
        (Status::BadInput, "not read"),
        (Status::Limit, "undecided"),
    ];
    let counts = kinds
        .iter()
        .map(|(kind, word)| (statuses.iter().filter(|status| *status == kind).count(), word));
    let mut parts =
        counts.filter(|&(count, _)| count > 0).map(|(count, word)| format!("{count} {word}"));
    format!("\n{}: {}\n", counted(statuses.len(), "file"), parts.join(", "))
}
