//! Real lists, and the manual's recipes for getting them.

use std::process::Command;

use regeq::{ListFindingKind, Options, RuleList, Sameness, Syntax};
use serde_json::Value;

use crate::common::{Run, Workspace, blocks, json_lines, test_data};
use crate::engines::{Question, Way, ask};

/// The index of the rule that the engine lets win each text.
fn winners(rows: &[Value], way: Way, texts: &[(String, usize)]) -> Vec<Option<usize>> {
    let syntax: Syntax = rows[0]["syntax"].as_str().unwrap().parse().unwrap();
    let questions = rows.iter().map(|row| {
        let text = |field| row[field].as_str().unwrap_or("");
        Question { pattern: text("pattern").to_owned(), flags: text("flags"), way, texts }
    });
    let found: Vec<_> =
        ask(syntax, &questions.collect::<Vec<_>>()).into_iter().map(Option::unwrap).collect();
    (0..texts.len()).map(|text| found.iter().position(|rule| rule[text].is_some())).collect()
}

fn list(rows: &[Value], way: Way) -> RuleList {
    let options = Options::new().search(way == Way::Search);
    RuleList::read_str(&serde_json::to_string(rows).unwrap(), &options)
        .unwrap()
        .prefix(way == Way::Prefix)
}

/// Replays every example, and returns the indexes of the shadowed rules.
fn replay(rows: &[Value], way: Way) -> Vec<usize> {
    let check = list(rows, way).check().unwrap();
    assert_eq!(check.undecided().count(), 0, "{check}");
    let examples = check
        .rules
        .iter()
        .filter_map(|reach| Some((Some(reach.rule.index()), reach.example.clone()?)));
    let (rules, texts): (Vec<_>, Vec<_>) =
        examples.map(|(rule, text)| (rule, (text.text, text.at))).unzip();
    assert_eq!(winners(rows, way, &texts), rules);
    let shadowed =
        check.findings.iter().filter(|finding| finding.kind == ListFindingKind::Shadowed);
    let shadowed: Vec<_> = shadowed.map(|finding| finding.rules[0].index()).collect();
    assert_eq!(rules.len() + shadowed.len(), rows.len());
    shadowed
}

fn corpus() -> impl Iterator<Item = Vec<Value>> {
    let files = std::fs::read_dir(test_data("corpus/lists")).unwrap();
    files.map(|file| json_lines(&std::fs::read_to_string(file.unwrap().path()).unwrap()))
}

#[test]
#[ignore = "needs the test data, node and python3"]
fn every_example_reaches_its_rule_and_every_known_shadow_is_found() {
    let mut known = 0;
    for rows in corpus() {
        let shadowed = replay(&rows, Way::Search);
        for (index, row) in
            rows.iter().enumerate().filter(|(_, row)| row.get("shadowed_by").is_some())
        {
            assert!(shadowed.contains(&index), "{row}");
            known += 1;
        }
    }
    assert!(known > 0);
}

#[test]
#[ignore = "needs the test data, node and python3"]
fn every_change_of_a_real_list_is_replayed() {
    for old in corpus() {
        let mut new = old.clone();
        new.remove(old.len() - 9);
        new.swap(old.len() - 3, old.len() - 20);
        let diff =
            list(&old, Way::Search).diff(&list(&new, Way::Search), Sameness::Strings).unwrap();
        assert!(!diff.changes.is_empty() && diff.undecided.is_empty());
        let texts: Vec<_> =
            diff.changes.iter().map(|change| (change.example.text.clone(), 0)).collect();
        let told = diff
            .changes
            .iter()
            .map(|change| [&change.old, &change.new].map(|rule| Some(rule.as_ref()?.index())));
        let (before, after) =
            (winners(&old, Way::Search, &texts), winners(&new, Way::Search, &texts));
        assert!(told.eq(before.into_iter().zip(after).map(<[_; 2]>::from)));
    }
}

/// Runs one of the manual's scripts, with Debian's Python, which has the packages.
fn recipe(workspace: &Workspace, words: &[&str]) -> Vec<Value> {
    for (info, lines) in blocks(&std::fs::read_to_string("docs/rules.md").unwrap()) {
        if let Some((_, name)) = info.split_once("file=") {
            workspace.write(name, lines.join("\n") + "\n");
        }
    }
    let mut command = Command::new("/usr/bin/python3");
    command
        .args(words)
        .current_dir(workspace.path())
        .env("DJANGO_SETTINGS_MODULE", "site_settings");
    let run = Run::of(&mut command, b"");
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.json_lines()
}

#[test]
#[ignore = "needs python3-yaml and node"]
fn the_recipe_for_yaml_works() {
    let workspace = Workspace::new();
    workspace.write("regexes.yaml", "os_parsers:\n- regex: 'bot'\n  regex_flag: i\n- regex: 'RoBot/(\\d)'\n  os_replacement: Robot\n");
    let rows = recipe(&workspace, &["from_yaml.py", "regexes.yaml", "os_parsers"]);
    assert_eq!(replay(&rows, Way::Search), [1]);
    assert_eq!(rows[1]["result"]["os_replacement"], "Robot");
}

#[test]
#[ignore = "needs python3-django"]
fn the_recipe_for_django_agrees_with_its_resolver() {
    let urls = r#"from django.urls import include, path, re_path
def view(request): ...
blog = [path("<slug:name>/", view, name="0"), path("new/", view, name="1"), re_path(r"feed", view, name="2")]
urlpatterns = [
    path("blog/<name>/", include(blog)),
    re_path(r"^n(?P<n>\d+)$", view, name="3"),
    path("n<int:n>", view, name="4"),
    re_path(r"^(?:x|y)", view, name="5"),
    re_path(r"z$", view, name="6"),
]
"#;
    let workspace = Workspace::new();
    workspace
        .write("site_settings.py", "SECRET_KEY = 'x'\nROOT_URLCONF = 'site_urls'\n")
        .write("site_urls.py", urls);
    let rows = recipe(&workspace, &["from_django.py"]);
    assert_eq!(replay(&rows, Way::Search), [1, 4]);
    let routes = list(&rows, Way::Search);
    let texts = ["blog/a/new/", "blog/a/b/feeds", "n12", "n12\n", "x-", "-x", "-y", "z", "az"];
    let script = "import django, json, sys\nfrom django.urls import Resolver404, resolve\ndjango.setup()\nfor text in sys.argv[1:]:\n  try: print(resolve('/' + text).url_name)\n  except Resolver404: print('null')";
    for (text, name) in
        texts.into_iter().zip(recipe(&workspace, &[&["-c", script], &texts[..]].concat()))
    {
        assert_eq!(
            routes.run(text).unwrap().rule.map(|rule| rule.index() as u64),
            name.as_u64(),
            "{text:?}"
        );
    }
}

#[test]
#[ignore = "needs python3-pygments"]
fn the_recipe_for_pygments_works() {
    for (lexer, state) in
        [("python", "root"), ("css", "content"), ("javascript", "root"), ("ini", "root")]
    {
        let rows = recipe(&Workspace::new(), &["from_pygments.py", lexer, state]);
        assert!(replay(&rows, Way::Prefix).len() < rows.len(), "{lexer}");
    }
}
