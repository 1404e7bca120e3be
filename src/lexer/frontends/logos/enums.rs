//! An enum that derives `Logos`, as it is written.

use proc_macro2::{TokenStream, TokenTree};
use syn::{Fields, ItemEnum};

use super::attributes::{
    self, Definition, PlainAttribute, RustLiteral, plain_attributes, split_arguments,
};
use super::code::{RustCode, RustFault};

#[derive(Default)]
pub(super) struct LogosEnum {
    /// `None` unless the enum says.
    pub(super) is_utf8: Option<bool>,
    pub(super) subpatterns: Vec<(String, RustLiteral)>,
    pub(super) leaves: Vec<Leaf>,
    /// The other settings, such as `error`, which do not bear on tokens but on the program.
    pub(super) settings: Vec<(String, RustCode)>,
}

/// A pattern, and what is done with its matches.
pub(super) struct Leaf {
    pub(super) definition: Definition,
    pub(super) is_regex: bool,
    /// `None` for a `skip` of the enum.
    pub(super) variant: Option<String>,
    pub(super) has_value: bool,
    /// What `cfg` and `cfg_attr` make it depend on.
    pub(super) conditions: Vec<RustCode>,
}

fn derivation(item: &ItemEnum) -> Option<PlainAttribute> {
    plain_attributes(&item.attrs).into_iter().find(|attribute| {
        let derived =
            attribute.arguments.clone().filter(|_| attribute.name == "derive").unwrap_or_default();
        split_arguments(derived)
            .iter()
            .any(|path| matches!(path.last(), Some(TokenTree::Ident(name)) if name == "Logos"))
    })
}

pub(super) fn derives_logos(item: &ItemEnum) -> bool {
    derivation(item).is_some()
}

impl LogosEnum {
    pub(super) fn read(item: &ItemEnum) -> Result<Self, RustFault> {
        // What has the same condition as the derive itself is always there.
        let given = derivation(item).and_then(|attribute| attribute.condition);
        let condition = |attribute: &PlainAttribute| {
            attribute.condition.clone().filter(|own| Some(own) != given.as_ref())
        };
        let mut logos = Self::default();
        for attribute in
            plain_attributes(&item.attrs).iter().filter(|attribute| attribute.name == "logos")
        {
            for setting in split_arguments(arguments(attribute)?) {
                logos.read_setting(&setting, condition(attribute))?;
            }
        }
        for variant in &item.variants {
            let attributes = plain_attributes(&variant.attrs);
            let cfgs = attributes
                .iter()
                .filter(|attribute| attribute.name == "cfg")
                .filter_map(|cfg| cfg.arguments.clone());
            let cfgs: Vec<_> = cfgs.map(RustCode::of).collect();
            for attribute in
                attributes.iter().filter(|attribute| matches!(&*attribute.name, "token" | "regex"))
            {
                logos.leaves.push(Leaf {
                    definition: attributes::definition(arguments(attribute)?, attribute.span)?,
                    is_regex: attribute.name == "regex",
                    variant: Some(variant.ident.to_string().trim_start_matches("r#").to_owned()),
                    has_value: !matches!(variant.fields, Fields::Unit),
                    conditions: cfgs.iter().cloned().chain(condition(attribute)).collect(),
                });
            }
        }
        Ok(logos)
    }

    fn read_setting(
        &mut self,
        setting: &[TokenTree],
        condition: Option<RustCode>,
    ) -> Result<(), RustFault> {
        let (name, span, rest) = (setting[0].to_string(), setting[0].span(), &setting[1..]);
        let value =
            attributes::assignment(setting).map(|(_, value)| RustCode::of(value.to_vec()).text());
        match (name.as_str(), rest, value.as_deref()) {
            ("skip", ..) => {
                let arguments = if let [TokenTree::Group(list)] = rest {
                    list.stream()
                } else {
                    rest.iter().cloned().collect()
                };
                let definition = attributes::definition(arguments, span)?;
                self.leaves.push(Leaf {
                    definition,
                    is_regex: true,
                    variant: None,
                    has_value: false,
                    conditions: Vec::from_iter(condition),
                });
            }
            ("subpattern" | "utf8" | "source", ..) if condition.is_some() => {
                return Err(RustFault::new(
                    span,
                    format!("`{name}` within `cfg_attr` is not supported"),
                ));
            }
            ("subpattern", ..) => {
                let (name, pattern) = attributes::assignment(rest)
                    .ok_or_else(|| RustFault::new(span, "expected `subpattern NAME = \"...\"`"))?;
                self.subpatterns.push((name, attributes::literal(pattern, span)?));
            }
            ("utf8", _, Some(value @ ("true" | "false"))) => self.is_utf8 = Some(value == "true"),
            ("utf8", ..) => {
                return Err(RustFault::new(span, "expected `utf8 = true` or `utf8 = false`"));
            }
            ("source", _, Some(source)) => self.is_utf8 = Some(source == "str"),
            ("error" | "extras", ..) => self.settings.push((name, RustCode::of(rest.to_vec()))),
            ("crate" | "type" | "lifetime" | "export_dir", ..) => {}
            _ => return Err(RustFault::new(span, format!("logos has no setting `{name}`"))),
        }
        Ok(())
    }
}

fn arguments(attribute: &PlainAttribute) -> Result<TokenStream, RustFault> {
    let message = || {
        format!(
            "expected `#[{}(...)]`; the spelling of logos before 0.11 is not read",
            attribute.name
        )
    };
    attribute.arguments.clone().ok_or_else(|| RustFault::new(attribute.span, message()))
}
