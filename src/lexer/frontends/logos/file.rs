//! A Rust file: its logos enums, and the items that their callbacks may use.

use indexmap::IndexMap;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Block, FnArg, Pat, ReturnType, Signature};

use super::code::{RustCode, RustFault};
use super::enums::{LogosEnum, derives_logos};
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_NESTING, nested_too_deep};

/// syn recurses on operators as well as on brackets, so its stack is sized for the longest run of
/// tokens that could all be nested. Only the part of it that is used takes memory.
const STACK_PER_TOKEN: usize = 32 << 10;
const LEAST_STACK: usize = 4 << 20;
const LONGEST_RUN: usize = 30_000;

#[derive(Default)]
pub(super) struct RustFile {
    /// A fault in one does not bear on the others.
    pub(super) enums: Vec<(String, Result<LogosEnum, RustFault>)>,
    /// Functions, methods, constants, statics and macros, by name.
    pub(super) items: IndexMap<String, Vec<RustItem>>,
}

pub(super) struct RustItem {
    pub(super) code: RustCode,
    pub(super) function: Option<RustFunction>,
}

pub(super) struct RustFunction {
    /// Without `self`. One that is a pattern has no name.
    pub(super) parameters: Vec<Option<String>>,
    pub(super) output: RustCode,
    pub(super) body: RustCode,
}

impl RustFile {
    /// The tokens stay on threads of their own, since their spans are kept for as long as those live.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let in_text = |RustFault { span, message }| Error::input(message).at(text, span);
        let run = on_thread(LEAST_STACK, || Ok(longest_run(tokens(text)?, 0)))?.map_err(in_text)?;
        match run {
            Err(span) => Err(nested_too_deep().at(text, span)),
            Ok(run) if run > LONGEST_RUN => Err(Error::limit(format!(
                "a statement or an item has more than {LONGEST_RUN} tokens in a row, a fixed limit"
            ))),
            Ok(run) => on_thread(LEAST_STACK + run * STACK_PER_TOKEN, || Self::of_text(text))?
                .map_err(in_text),
        }
    }

    fn of_text(text: &str) -> Result<Self, RustFault> {
        let syntax: syn::File = syn::parse2(tokens(text)?).map_err(|error| {
            let mut fault = RustFault::new(error.span(), format!("invalid Rust: {error}"));
            if fault.span.is_empty() {
                fault.span = text.trim_end().len()..text.len();
            }
            fault
        })?;
        let mut file = Self::default();
        file.visit_file(&syntax);
        Ok(file)
    }

    fn add(&mut self, name: &syn::Ident, code: TokenStream, function: Option<RustFunction>) {
        self.items
            .entry(name.to_string())
            .or_default()
            .push(RustItem { code: RustCode::of(code), function });
    }

    fn add_function(&mut self, signature: &Signature, body: &Block) {
        let parameters = signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(typed) => Some(match &*typed.pat {
                Pat::Ident(plain) => Some(plain.ident.to_string()),
                Pat::Wild(_) => Some("_".to_owned()),
                _ => None,
            }),
            FnArg::Receiver(_) => None,
        });
        let output = if let ReturnType::Type(_, output) = &signature.output {
            output.to_token_stream()
        } else {
            TokenStream::new()
        };
        let function = RustFunction {
            parameters: parameters.collect(),
            output: RustCode::of(output),
            body: RustCode::of(body.to_token_stream()),
        };
        self.add(&signature.ident, quote::quote!(#signature #body), Some(function));
    }
}

impl<'a> Visit<'a> for RustFile {
    fn visit_item_enum(&mut self, item: &'a syn::ItemEnum) {
        if derives_logos(item) {
            self.enums.push((item.ident.to_string(), LogosEnum::read(item)));
        }
    }

    fn visit_item_fn(&mut self, item: &'a syn::ItemFn) {
        self.add_function(&item.sig, &item.block);
        visit::visit_item_fn(self, item);
    }

    fn visit_impl_item_fn(&mut self, item: &'a syn::ImplItemFn) {
        self.add_function(&item.sig, &item.block);
        visit::visit_impl_item_fn(self, item);
    }

    fn visit_item_const(&mut self, item: &'a syn::ItemConst) {
        self.add(&item.ident, item.expr.to_token_stream(), None);
    }

    fn visit_impl_item_const(&mut self, item: &'a syn::ImplItemConst) {
        self.add(&item.ident, item.expr.to_token_stream(), None);
    }

    fn visit_item_static(&mut self, item: &'a syn::ItemStatic) {
        self.add(&item.ident, item.expr.to_token_stream(), None);
    }

    fn visit_item_type(&mut self, item: &'a syn::ItemType) {
        self.add(&item.ident, item.ty.to_token_stream(), None);
    }

    fn visit_item_macro(&mut self, item: &'a syn::ItemMacro) {
        if let Some(name) = &item.ident {
            self.add(name, item.mac.tokens.clone(), None);
        }
    }
}

fn on_thread<T: Send>(stack: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| {
            Error::limit(format!("cannot start a thread to read the file: {error}"))
        })?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn tokens(text: &str) -> Result<TokenStream, RustFault> {
    // A first line such as `#!/usr/bin/env rust-script` is no Rust. Spaces keep the offsets.
    let script_line =
        text.lines().next().filter(|line| line.starts_with("#!/")).map_or(0, str::len);
    let fault = |span: Span| {
        RustFault::new(
            span,
            "invalid Rust: a bracket, a string or a comment is not closed, or a character is out of place",
        )
    };
    (" ".repeat(script_line) + &text[script_line..])
        .parse()
        .map_err(|error: proc_macro2::LexError| fault(error.span()))
}

/// The most tokens that no `;` or finished block divides, summed over nested brackets. It fails
/// with the place of a bracket that lies too deep.
fn longest_run(tokens: TokenStream, depth: u32) -> Result<usize, std::ops::Range<usize>> {
    let (mut longest, mut run, mut inner, mut follows_block) = (0, 0, 0, false);
    let mut is_in_list = true;
    for token in tokens {
        let divides = match &token {
            TokenTree::Punct(sign) => {
                // After `<` or `|`, a comma may stand within something that is still open.
                is_in_list &= !"<|".contains(sign.as_char());
                sign.as_char() == ';'
                    || sign.as_char() == ',' && is_in_list
                    || sign.as_char() == '#' && follows_block
            }
            TokenTree::Ident(word) => follows_block && word != "else" && word != "as",
            _ => false,
        };
        if divides {
            (run, inner, is_in_list) = (0, 0, true);
        }
        follows_block =
            matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        if let TokenTree::Group(group) = &token {
            if depth >= MAX_NESTING {
                return Err(group.span_open().byte_range());
            }
            inner = inner.max(longest_run(group.stream(), depth + 1)?);
        }
        run += 1;
        longest = longest.max(run + inner);
    }
    Ok(longest)
}
