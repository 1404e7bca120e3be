//! An XML file, with errors and warnings at the places of its elements.

use roxmltree::Node;
use rustc_hash::FxHashSet;

use crate::base::error::{Error, Result};
use crate::formats::read::content::{Warnings, span_in};

/// An element and the white space before it, as the XML parser holds them.
pub(super) const BYTES_PER_TAG: usize = 160;

/// The XML parser recurses into elements. JFLAP's own files are five deep.
pub(super) const MAX_DEPTH: usize = 64;

pub(super) struct File<'a> {
    pub(super) text: &'a str,
    /// Where in `text` the XML begins.
    pub(super) offset: usize,
    pub(super) warnings: &'a mut Warnings,
    /// The labels that were warned of.
    pub(super) doubted: FxHashSet<String>,
}

pub(super) fn child<'a, 'i>(parent: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    parent.children().find(|node| node.has_tag_name(name))
}

pub(super) fn content(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
}

pub(super) fn malformed(text: &str, xml: &str, error: &roxmltree::Error) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    let position = error.pos();
    let line = xml.split('\n').nth(position.row as usize - 1).unwrap_or(xml);
    let column =
        line.char_indices().nth(position.col as usize - 1).map_or(line.len(), |(at, _)| at);
    let at = match error {
        NoRootNode | UnclosedRootNode | UnexpectedEndOfStream => text.trim_end().len(),
        _ => span_in(text, line).start + column,
    };
    let reason = error.to_string().replace(&format!(" at {position}"), "");
    Error::input(format!("the XML is malformed: {reason}")).at(text, at..at + 1)
}

/// The offset of the first tag that lies deeper than [`MAX_DEPTH`].
pub(super) fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        at += text[at..].find('<')?;
        let rest = &text[at..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
        if let Some((open, close)) = skipped.iter().find(|(open, _)| rest.starts_with(open)) {
            at += open.len() + rest[open.len()..].find(close)?;
            continue;
        }
        let mut quote = None;
        let end = rest.find(|c| {
            match quote {
                None if c == '"' || c == '\'' => quote = Some(c),
                Some(open) if c == open => quote = None,
                _ => {}
            }
            c == '>' && quote.is_none()
        })?;
        if rest.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !rest[..end].ends_with('/') {
            depth += 1;
        }
        if depth > MAX_DEPTH {
            return Some(at);
        }
        at += end;
    }
}

impl File<'_> {
    pub(super) fn at(&self, node: Node, error: Error) -> Error {
        error.at(self.text, self.offset + node.range().start..self.offset + node.range().end)
    }

    pub(super) fn warn(&mut self, node: Node, message: &str) {
        self.warnings.add(self.text, self.offset + node.range().start, message);
    }

    pub(super) fn required<'a, 'i>(
        &self,
        parent: Node<'a, 'i>,
        name: &str,
    ) -> Result<Node<'a, 'i>> {
        let mut found = parent.children().filter(|node| node.has_tag_name(name));
        let fault = match (found.next(), found.next()) {
            (Some(only), None) => return Ok(only),
            (None, _) => "no",
            (Some(_), Some(_)) => "more than one",
        };
        let message = format!("this <{}> has {fault} <{name}>", parent.tag_name().name());
        Err(self.at(parent, Error::input(message)))
    }
}
