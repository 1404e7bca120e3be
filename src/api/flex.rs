//! Scanners with flex's interface, which run the code of a flex file.

use std::path::Path;

use itertools::Itertools;

use crate::base::error::Result;
use crate::base::escape::printable;
use crate::base::file::InputFile;
use crate::base::limits::{Allowance, Limits};
use crate::lexer::emit::yylex::automaton::RuleAutomaton;
use crate::lexer::emit::yylex::listing::{FileNames, Sources};
use crate::lexer::emit::yylex::{self, reports};
use crate::lexer::frontends::flex::options::FlexOptions;
use crate::lexer::frontends::flex::source::FlexSource;
use crate::lexer::frontends::flex::specification::Specification;

/// Builds the C scanner of a flex file, as `regeq-flex` does.
///
/// ```
/// let build = regeq::FlexBuild::new().option("noyywrap")?.setting("prefix", "calc")?;
/// let scanner = build.generate("calc.l", b"%%\n[0-9]+  return atoi(yytext);\n")?;
/// assert_eq!(scanner.path.as_deref(), Some("lex.calc.c"));
/// assert!(scanner.warnings.is_empty());
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FlexBuild {
    options: FlexOptions,
    /// What follows `#define`.
    definitions: Vec<String>,
    allowance: Allowance,
}

/// All that a [`FlexBuild`] makes of a file. Nothing has been written yet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlexScanner {
    /// The C file. It holds the bytes of the user's code, so it need not be UTF-8.
    pub code: Vec<u8>,
    /// Where the options put that; `None` for standard output.
    pub path: Option<String>,
    /// The path and the content of the header, if `header-file` is set.
    pub header: Option<(String, Vec<u8>)>,
    /// Each is a line such as `scan.l:7: warning, rule cannot be matched`.
    pub warnings: Vec<String>,
    /// The content of `lex.backup`, if `backup` is set.
    pub backup: Option<String>,
    /// What `perf-report` and `verbose` ask for.
    pub report: String,
}

impl FlexBuild {
    /// flex's defaults, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a switch as `%option` does, such as `reentrant` or `noyywrap`. The file's own options
    /// take precedence.
    pub fn option(mut self, name: &str) -> Result<Self> {
        self.options.apply(name, None)?;
        Ok(self)
    }

    /// As [`option`](Self::option), for one with a value, such as `prefix` or `outfile`.
    pub fn setting(mut self, name: &str, value: &str) -> Result<Self> {
        self.options.apply(name, Some(value.to_owned()))?;
        Ok(self)
    }

    /// Defines a macro at the top of the scanner.
    pub fn define(mut self, name: &str, value: &str) -> Self {
        self.definitions.push(format!("{name} {value}"));
        self
    }

    /// Sets the limits on time and memory.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.allowance.limits = limits;
        self
    }

    /// The scanner of a file.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<FlexScanner> {
        self.generate_all(&[InputFile::read(path.as_ref())?])
    }

    /// The scanner of a file's content. `name` is for `#line` and for messages.
    pub fn generate(&self, name: &str, content: &[u8]) -> Result<FlexScanner> {
        self.generate_all(&[InputFile {
            name: name.to_owned(),
            bytes: content.to_vec(),
            path: None,
        }])
    }

    /// The files are read as one.
    pub(crate) fn generate_all(&self, files: &[InputFile]) -> Result<FlexScanner> {
        let (mut source, mut sources) = (FlexSource::default(), Sources::default());
        for file in files {
            sources.0.push((
                file.name.clone(),
                source.bytes().iter().filter(|&&byte| byte == b'\n').count(),
            ));
            source.append(&FlexSource::new(&file.bytes).map_err(|error| file.blame(error))?);
        }
        let names = files.iter().map(|file| &file.name).join(" + ");
        self.scanner_of(&source, &sources).map_err(|error| error.in_source(names))
    }

    fn scanner_of(&self, source: &FlexSource, sources: &Sources) -> Result<FlexScanner> {
        let budget = &self.allowance.start();
        let specification = &Specification::read(source, self.options.clone(), budget)?;
        let automaton = &RuleAutomaton::new(specification, budget)?;
        let options = &specification.options;
        let is_printed = options.is_on("stdout");
        let usual = if is_printed {
            "<stdout>".to_owned()
        } else {
            format!("lex.{}.c", specification.prefix())
        };
        let output = options.setting("outfile").unwrap_or(&usual);
        let code = yylex::scanner(
            specification,
            automaton,
            &FileNames { sources, output },
            &self.definitions,
            budget,
        )?;
        let header = |output: &str| {
            (output.to_owned(), yylex::header(specification, &FileNames { sources, output }))
        };
        let warnings = if options.is_on("warn") {
            reports::warnings(specification, automaton, budget)?
        } else {
            Vec::new()
        };
        let warnings = warnings.into_iter().map(|(line, message)| {
            let (name, line) = sources.locate(line);
            format!("{}:{line}: warning, {message}", printable(name))
        });
        let mut report = String::new();
        if options.is_on("perf-report") {
            report += &reports::slowdowns(specification, automaton);
        }
        if options.is_on("verbose") {
            report += &reports::statistics(specification, automaton);
        }
        Ok(FlexScanner {
            code,
            path: (!is_printed).then(|| output.to_owned()),
            header: options.setting("header-file").map(header),
            warnings: warnings.collect(),
            backup: options.is_on("backup").then(|| reports::backing_up(&automaton.tables)),
            report,
        })
    }
}
