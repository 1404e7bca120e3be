//! `regeq compare`

use std::fmt::Write;

use clap::Args;
use serde::Serialize;

use super::batch::{Batch, Row};
use super::global::Global;
use super::marking::Marking;
use super::mistyped::Mistyped;
use super::notes::Noted;
use super::operands::{Operand, Operands};
use super::output::{BAD, CommandResult, GOOD, Status};
use super::progress;
use super::reading::{Reading, Sides};
use crate::api::Language;
use crate::base::error::{Error, Result};
use crate::base::escape::quoted;
use crate::base::note::{Note, NoteKind};
use crate::compare::{Comparison, GroupPairs, MatchComparison, Relation, Sameness};

/// Tell how two languages relate, with the shortest strings that show it (the default command)
#[derive(Args)]
#[command(after_help = "Examples:
  regeq compare 'gr[ae]y' 'gr[a-e]y'
  regeq compare --alphabet ascii '\\d+' '[0-9]+'
  regeq compare --left-syntax python --right-syntax js '\\w+' '\\w+'
  regeq compare -q --expect equal,subset -f old.txt -f new.txt
  regeq compare --search --same match 'dr|draft' 'draft|dr'
  regeq compare --global --groups 1=2 'a(b+)' '(a)(bb*)'
  regeq compare -f solution.jff --against answers/ --format csv
  regeq compare --batch pairs.jsonl")]
pub(super) struct CompareArguments {
    #[command(flatten)]
    operands: Operands,
    /// What must agree [default: strings]
    #[arg(long, value_name = "WHAT")]
    same: Option<Sameness>,
    /// Compare just these groups, as in 1=2,year; implies --same groups
    #[arg(long, value_name = "PAIRS")]
    groups: Option<GroupPairs>,
    /// Seek all matches in turn, as replace-all does; implies --search
    #[arg(long = "global")]
    is_global: bool,
    /// The relations of strings that exit with 0 [default: equal]
    #[arg(long, value_name = "RELATION", value_delimiter = ',')]
    expect: Vec<Relation>,

    #[command(flatten)]
    marking: Marking,
    /// Print no result; the exit code tells
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    sides: Sides,
    #[command(flatten)]
    batch: Batch,
}

/// What is asked about two operands.
enum Question<'a> {
    /// With the relations that count as yes.
    Strings(&'a [Relation]),
    Matches,
    Groups(Option<GroupPairs>),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Verdict {
    Strings(Comparison),
    Matches(MatchComparison),
}

pub(super) fn run(
    arguments: &CompareArguments,
    mistyped: Option<&Mistyped>,
    global: &Global,
) -> CommandResult {
    let CompareArguments { operands, quiet, sides, batch, .. } = arguments;
    let reading = Reading { is_global: arguments.is_global, ..arguments.reading.clone() };
    let question = Question::new(arguments.same, arguments.groups.clone(), &arguments.expect)?;
    if let Some(path) = &batch.batch {
        return batch.run(path, *quiet, |row| answer_row(row, arguments, global));
    }
    if let (Question::Strings(expected), false) = (&question, arguments.marking.against.is_empty())
    {
        let options = sides.options(&reading, global);
        return arguments.marking.run(operands, options, expected, *quiet, global);
    }
    let operands = operands.exactly("two patterns")?;
    let languages = sides.read(operands, &reading, global)?;
    let (answer, status) = progress::show("comparing", || question.answer(&languages))?;
    if *quiet {
        return Ok(status);
    }
    let mut notes = answer.notes(&languages);
    // A word that the other pattern matches was meant as a pattern.
    if let (Some(mistyped), Operand::Text(word)) = (mistyped, &operands[0])
        && !languages[1].matches(word).unwrap_or(false)
    {
        notes.push(Note::new(NoteKind::Notation, mistyped.message()));
    }
    Noted { answer, notes }.print(|answer| answer.describe(status), status, global)
}

fn answer_row(
    row: &Row,
    arguments: &CompareArguments,
    global: &Global,
) -> Result<(Noted<Verdict>, Status)> {
    let operands = [row.text("left")?, row.text("right")?].map(Operand::Text);
    let mut reading = row.reading(&arguments.reading)?;
    reading.is_global = row.optional("global")?.unwrap_or(arguments.is_global);
    // Either of the row's fields replaces both options, unless it only asks for groups as they do.
    let (same, groups) = match (row.parsed("same")?, row.parsed("groups")?) {
        (None, None) => (arguments.same, arguments.groups.clone()),
        (same @ Some(Sameness::Groups), None) => (same, arguments.groups.clone()),
        own => own,
    };
    let question = Question::new(same, groups, &arguments.expect)?;
    let languages = row.sides(&arguments.sides)?.read(&operands, &reading, global)?;
    let (answer, status) = question.answer(&languages)?;
    let notes = if arguments.batch.notes {
        answer.notes(&languages)
    } else {
        languages[0].notes_with(&languages[1])
    };
    Ok((Noted { answer, notes }, status))
}

impl<'a> Question<'a> {
    fn new(
        same: Option<Sameness>,
        groups: Option<GroupPairs>,
        expect: &'a [Relation],
    ) -> Result<Self> {
        Ok(match (same, groups) {
            (Some(same @ (Sameness::Strings | Sameness::Match)), Some(_)) => {
                return Err(Error::input(format!(
                    "--groups is for --same groups, not --same {same}"
                )));
            }
            (None | Some(Sameness::Strings), None) => {
                Self::Strings(if expect.is_empty() { &[Relation::Equal] } else { expect })
            }
            _ if expect.iter().any(|&relation| relation != Relation::Equal) => {
                return Err(Error::input(
                    "--expect is for strings; matches and groups are the same or they differ",
                ));
            }
            (Some(Sameness::Match), None) => Self::Matches,
            (_, groups) => Self::Groups(groups),
        })
    }

    fn answer(&self, [left, right]: &[Language; 2]) -> Result<(Verdict, Status)> {
        let comparison = match self {
            Self::Strings(expected) => {
                let comparison = left.compare(right)?;
                let status = Status::yes_if(expected.contains(&comparison.relation()));
                return Ok((Verdict::Strings(comparison), status));
            }
            Self::Matches => left.compare_matches(right)?,
            Self::Groups(None) => left.compare_groups(right)?,
            Self::Groups(Some(pairs)) => left.compare_group_pairs(right, pairs)?,
        };
        let status = Status::yes_if(comparison.is_same());
        Ok((Verdict::Matches(comparison), status))
    }
}

impl Verdict {
    fn notes(&self, [left, right]: &[Language; 2]) -> Vec<Note> {
        match self {
            Self::Strings(comparison) => left.notes_on(right, comparison),
            Self::Matches(comparison) => left.notes_on_matches(right, comparison),
        }
    }

    fn describe(&self, status: Status) -> String {
        let style = if status == Status::Yes { GOOD } else { BAD };
        let text = match self {
            Self::Strings(comparison) => describe(comparison),
            Self::Matches(comparison) => comparison.to_string(),
        };
        let (verdict, rest) = text.split_at(text.find([':', '\n']).unwrap_or(0));
        format!("{style}{verdict}{style:#}{rest}")
    }
}

fn describe(comparison: &Comparison) -> String {
    let relation = comparison.relation();
    let meaning = match relation {
        Relation::Equal => return format!("{relation}\n"),
        Relation::Subset => "right matches everything left does, and more",
        Relation::Superset => "left matches everything right does, and more",
        Relation::Overlap => "some strings match both, and each matches strings of its own",
        Relation::Disjoint => "no string matches both",
    };
    let mut text = format!("{relation}: {meaning}\n");
    let witnesses = [comparison.only_left(), comparison.only_right(), comparison.both()];
    for (title, witness) in ["only left", "only right", "both"].into_iter().zip(witnesses) {
        if let Some(witness) = witness {
            _ = writeln!(text, "  {title:10}  {}", quoted(witness));
        }
    }
    text
}
