//! Every verb and flag of that release's binaries keeps its exit statuses and its JSON fields.

use crate::docs::beside_examples;
use crate::support::root;
use serde_json::Value;
use std::collections::BTreeSet;

/// Adds the path and type of each value, such as `.rules[][]:string`.
fn fields(path: &str, value: &Value, all: &mut BTreeSet<String>) {
    let of_type = match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "float",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(items) => {
            items.iter().for_each(|item| fields(&format!("{path}[]"), item, all));
            "array"
        }
        Value::Object(object) => {
            object.iter().for_each(|(key, item)| fields(&format!("{path}.{key}"), item, all));
            "object"
        }
    };
    all.insert(format!("{path}:{of_type}"));
}

#[test]
fn its_commands_keep_their_statuses_and_fields() {
    let scratch = beside_examples();
    scratch
        .shell(&format!("cp -r '{}' released", root().join("tests/released/1").display()))
        .exits(0);
    let mut differences = Vec::new();
    for entry in include_str!("commands.txt").split("\n$ ").skip(1) {
        let (command, promised) = entry.split_once('\n').unwrap_or((entry, ""));
        let status = command.rsplit_once("# exit ").map_or(0, |(_, n)| n.parse().unwrap());
        let run = scratch.shell(command);
        let mut missing = Vec::from_iter(promised.split_whitespace());
        if !missing.is_empty() {
            let mut printed = BTreeSet::new();
            run.json().iter().for_each(|line| fields("", line, &mut printed));
            missing.retain(|field| !printed.contains(*field));
        }
        if run.status != status || !missing.is_empty() {
            differences.push(format!("$ {command}\nlacks {missing:?}\n{run:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n\n"));
}
