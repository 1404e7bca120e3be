//! The scanner that runs in this process. The generated ones follow the same plan.
//!
//! Most tokens end where the automaton stops, in an accepting state. The *quick* scan handles
//! only those, and keeps no record of earlier matches. Any other token is read again by the
//! *careful* scan, which falls back to the last match.
//!
//! Falling back can make scanning quadratic: with `a` and `a*b`, each `a` of `aaa...` would be
//! scanned to the end. So after a scan that ran far past its token, its state is *carried* along
//! with later scans, together with the match that it came to. A scan that meets a carried state
//! has the same future, and stops. No pair of state and position is passed twice in this way,
//! so time is linear in the input.
//!
//! Source: T. Reps, "'Maximal-munch' tokenization in linear time", ACM Transactions on Programming
//! Languages and Systems 20(2), 1998. Reps keeps a table of the pairs that failed. Carrying them
//! along takes its place here, so the record does not grow with the input.

use std::ops::Range;

use super::window::Window;
use crate::lexer::grammar::{Cut, Encoding, Recovery};
use crate::lexer::ids::{ModeId, TableState};
use crate::lexer::modes::{ModeChange, ModeStack};
use crate::lexer::tables::{Action, Tables};

/// Bytes by their offset in the whole input.
pub(super) trait ScanInput {
    /// Those from `offset` on that are at hand. Empty only at the end of the input.
    fn from(&mut self, offset: usize) -> &[u8];

    /// Whether none is at hand there, so that [`from`](Self::from) may have to wait.
    fn is_spent_at(&self, offset: usize) -> bool;
}

impl ScanInput for &[u8] {
    #[inline]
    fn from(&mut self, offset: usize) -> &[u8] {
        &self[offset..]
    }

    fn is_spent_at(&self, offset: usize) -> bool {
        offset == self.len()
    }
}

/// The last accepting state of a run: its entry in `Tables::accept`, and its position.
#[derive(Clone, Copy, Debug)]
struct LastMatch {
    accept: u32,
    end: usize,
}

/// States at one position, each with the last match of the run that it belongs to.
#[derive(Clone, Debug, Default)]
struct Carried {
    runs: Vec<(TableState, LastMatch)>,
    /// All false between steps.
    is_taken: Vec<bool>,
}

impl Carried {
    fn step(&mut self, byte: u8, tables: &Tables) {
        self.is_taken.resize(tables.carried as usize + 1, false);
        self.runs.retain_mut(|(state, _)| {
            *state = tables.step(*state, byte);
            let is_kept = tables.is_carried(*state) && !self.is_taken[state.index()];
            if is_kept {
                self.is_taken[state.index()] = true;
            }
            is_kept
        });
        for (state, _) in &self.runs {
            self.is_taken[state.index()] = false;
        }
    }

    fn find(&self, state: TableState) -> Option<LastMatch> {
        self.runs.iter().find(|&&(own, _)| own == state).map(|&(_, found)| found)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Scanner<'l> {
    pub(super) tables: &'l Tables,
    pub(super) position: usize,
    at_line_start: bool,
    pub(super) modes: ModeStack,
    /// At `position`.
    carried: Carried,
    /// Bytes read by careful scans, for the tests of linearity.
    #[cfg(test)]
    careful_steps: usize,
}

impl<'l> Scanner<'l> {
    pub(super) fn new(tables: &'l Tables) -> Self {
        Self {
            tables,
            position: 0,
            at_line_start: true,
            modes: ModeStack::starting_in(ModeId::MAIN),
            carried: Carried::default(),
            #[cfg(test)]
            careful_steps: 0,
        }
    }

    /// Moves past one token, skipped or not, and gives its action; `Some(None)` if no rule matches.
    #[inline]
    pub(super) fn advance(&mut self, input: &mut impl ScanInput) -> Option<Option<&'l Action>> {
        let start_state = self.tables.starts[self.modes.current.start_index(self.at_line_start)];
        let bytes = input.from(self.position);
        let action = match self.quick(start_state, bytes) {
            Some((action, length)) => {
                self.at_line_start = bytes[length - 1] == b'\n';
                self.position += length;
                Some(action)
            }
            None if bytes.is_empty() => return None,
            None => return Some(self.careful_token(input)),
        };
        Some(self.follow(action))
    }

    /// Moves past the next token that is to be given, if the window's record can vouch for it.
    /// Else it may still have moved past some that are skipped.
    #[inline]
    pub(super) fn recorded(&mut self, window: &mut Window) -> Option<(&'l Action, Range<usize>)> {
        let (accept, span) = window.next()?;
        let action = self.tables.action(accept);
        self.position = if action.is_some() { span.end } else { span.start };
        Some((action?, span))
    }

    /// [`recorded`](Self::recorded) leaves this out, since only a scan needs it.
    pub(super) fn find_line_start(&mut self, input: &[u8]) {
        self.at_line_start = self.position == 0 || input[self.position - 1] == b'\n';
    }

    pub(super) fn join(&self, window: &mut Window, input: &[u8]) {
        if self.carried.runs.is_empty() {
            window.join(input, self.position, self.modes.current.start_index(self.at_line_start));
        }
    }

    /// Makes the change of mode. An action that would overfill the stack is none.
    #[inline]
    fn follow(&mut self, action: Option<&'l Action>) -> Option<&'l Action> {
        action.filter(|action| action.change == ModeChange::Stay || self.modes.apply(action.change))
    }

    /// Scans on for as long as the matches only begin a token.
    #[cold]
    fn careful_token(&mut self, input: &mut impl ScanInput) -> Option<&'l Action> {
        loop {
            let start = self.position;
            let action = self.careful(
                self.tables.starts[self.modes.current.start_index(self.at_line_start)],
                input,
            );
            match self.follow(action) {
                Some(action) if action.more && self.position > start => {}
                action => return action.filter(|action| !action.more),
            }
        }
    }

    #[inline]
    fn quick(&self, mut state: TableState, bytes: &[u8]) -> Option<(&'l Action, usize)> {
        let tables = self.tables;
        if !self.carried.runs.is_empty() {
            return None;
        }
        let mut length = 0;
        loop {
            // While the state stays the same, one byte's lookup need not wait for the last.
            let row = &tables.next[state.index() * tables.class_count..];
            let next = loop {
                let next = row[usize::from(tables.class_of[usize::from(*bytes.get(length)?)])];
                if next != state || next == TableState::DEAD {
                    break next;
                }
                length += 1;
            };
            if next == TableState::DEAD {
                let action = tables.action(tables.accept[state.index()])?;
                return action.is_quick().then_some((action, length));
            }
            (state, length) = (next, length + 1);
        }
    }

    fn careful(
        &mut self,
        start_state: TableState,
        input: &mut impl ScanInput,
    ) -> Option<&'l Action> {
        let (tables, start) = (self.tables, self.position);
        let (best, stop) = self.longest_match(start_state, input);
        let action = tables.action(best.accept);
        let length = match action {
            Some(action) => {
                cut(&input.from(start)[..best.end - start], action.cut, tables.encoding)
            }
            None => unmatched_end(input, start..stop, tables) - start,
        };
        debug_assert!(length > 0 || input.from(start).is_empty(), "the scanner must move on");
        let token = &input.from(start)[..length];
        if !self.carried.runs.is_empty() {
            for &byte in token {
                self.carried.step(byte, tables);
            }
        }
        if stop > start + length + tables.carry_threshold() {
            let state = token.iter().fold(start_state, |state, &byte| tables.step(state, byte));
            if tables.is_carried(state) && self.carried.find(state).is_none() {
                self.carried.runs.push((state, best));
            }
        }
        self.at_line_start = token.ends_with(b"\n");
        self.position += length;
        #[cfg(test)]
        {
            self.careful_steps += stop - start;
        }
        action
    }

    /// Also gives the position at which the scan stopped.
    fn longest_match(
        &self,
        mut state: TableState,
        input: &mut impl ScanInput,
    ) -> (LastMatch, usize) {
        let mut ahead =
            if self.carried.runs.is_empty() { None } else { Some(self.carried.clone()) };
        let mut position = self.position;
        let mut best = LastMatch { accept: 0, end: position };
        while let Some(&byte) = input.from(position).first() {
            state = self.tables.step(state, byte);
            if state == TableState::DEAD {
                break;
            }
            position += 1;
            if let accept @ 1.. = self.tables.accept[state.index()] {
                best = LastMatch { accept, end: position };
            }
            if let Some(ahead) = &mut ahead {
                ahead.step(byte, self.tables);
            }
            match ahead.as_ref().and_then(|ahead| ahead.find(state)) {
                Some(known) if known.end >= position => return (known, position),
                // All that this scan reads on is given up, so it will not be read again.
                Some(_) if best.accept == 0 && self.tables.recovery != Recovery::Character => {
                    ahead = None
                }
                Some(_) => return (best, position),
                None => {}
            }
            // Where nothing can follow, asking for more input would hold a finished token back.
            if input.is_spent_at(position)
                && self.tables.accept_at_end(state) == 0
                && self.tables.row(state).iter().all(|&next| next == TableState::DEAD)
            {
                break;
            }
        }
        if let accept @ 1.. = self.tables.accept_at_end(state) {
            best = LastMatch { accept, end: position };
        }
        (best, position)
    }
}

/// The length of the token in a match.
fn cut(matched: &[u8], cut: Cut, encoding: Encoding) -> usize {
    let is_start = |&at: &usize| encoding == Encoding::Bytes || matched[at] & 0xC0 != 0x80;
    let mut starts = (0..matched.len()).filter(is_start);
    let end = match cut {
        Cut::Whole => None,
        Cut::DropLast(count) => starts.nth_back(count as usize - 1),
        Cut::KeepFirst(count) => starts.nth(count as usize),
    };
    end.unwrap_or(matched.len())
}

/// Where the text that is given up ends, after a scan that read `prefix` and found no match.
fn unmatched_end(input: &mut impl ScanInput, prefix: Range<usize>, tables: &Tables) -> usize {
    let least = match tables.recovery {
        Recovery::Character => prefix.start + 1,
        Recovery::Prefix => prefix.end.max(prefix.start + 1),
        Recovery::PastPrefix => prefix.end + 1,
    };
    let mut end = prefix.start;
    while end < least && !input.from(end).is_empty() {
        end += character_length(input, end, tables.encoding);
    }
    end
}

/// One byte where there is no valid character.
fn character_length(input: &mut impl ScanInput, start: usize, encoding: Encoding) -> usize {
    let mut length = 1;
    loop {
        match std::str::from_utf8(&input.from(start)[..length]).map(drop) {
            _ if encoding == Encoding::Bytes => return 1,
            Ok(()) => return length,
            Err(error) if error.error_len().is_some() || input.from(start + length).is_empty() => {
                return 1;
            }
            Err(_) => length += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::lexer::frontends::toml;
    use crate::lexer::tables::Detail;

    #[test]
    fn work_grows_in_step_with_the_input() {
        let rule = |regex: &str| format!("{{ name = 'T', regex = '{regex}' }},");
        let cases = [
            (rule("a") + &rule("a*b"), "a", ""),
            (rule("a*b"), "a", ""),
            (rule("a") + &rule("(aaa)*b") + &rule("(aa)*c"), "a", ""),
            (rule("[/* ]") + &rule(r"/\*([^*]|\*+[^*/])*\*+/"), "/* ", ""),
            (rule("é") + &rule("é*b"), "é", ""),
            ("{ name = 'T', regex = 'a', followed_by = 'a*b' }".into(), "a", "b"),
            (rule("a*b") + "{ name = 'T', regex = 'a', followed_by = 'a' }", "a", ""),
        ];
        for (rules, unit, end) in cases {
            let budget = &Limits::new().start();
            let builder = toml::read_text(&format!("rules = [{rules}]"), budget).unwrap();
            let grammar = builder.finish(None, Default::default());
            let tables = Tables::build(&grammar, Detail::Rules, budget).unwrap();
            let text = unit.repeat(5000) + end;
            let mut scanner = Scanner::new(&tables);
            while scanner.advance(&mut text.as_bytes()).is_some() {}
            assert_eq!(scanner.position, text.len());
            assert!(scanner.careful_steps < 20 * text.len(), "{rules}: {}", scanner.careful_steps);
        }
    }
}
