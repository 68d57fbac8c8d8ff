//! Every solving function under every option, against the table in the reference.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;

use petflow::{Algorithm, CostAlgorithm, Error, Start};

use crate::draw::{Call, Case, Draw, Setting};
use crate::oracle::judge;
use crate::{holds, seeds};

const OPTIONS: &str = include_str!("../../src/api/options.rs");

/// The names in backticks in each cell of the table, row by row.
fn table() -> Vec<Vec<Vec<&'static str>>> {
    let cell = |cell: &'static str| cell.split('`').skip(1).step_by(2).collect();
    OPTIONS
        .lines()
        .filter_map(|line| line.strip_prefix("/// | "))
        .skip(1)
        .map(|row| row.split('|').map(cell).collect())
        .collect()
}

/// The options that the line above the table says every function takes.
fn universal() -> impl Iterator<Item = &'static str> {
    let line =
        OPTIONS.lines().find_map(|line| line.strip_prefix("/// Every function takes")).unwrap();
    line.split('`').skip(1).step_by(2)
}

fn method(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::Default | Setting::CostAlgorithm(CostAlgorithm::Auto) => return None,
        Setting::Algorithm(_) => "algorithm",
        Setting::CostAlgorithm(_) => "cost_algorithm",
        Setting::Start(_) => "start",
        Setting::StartFrom => "start_from",
        Setting::StartFromClamped => "start_from_clamped",
        Setting::WarmStart => "warm_start",
        Setting::MaxIsUnlimited => "max_is_unlimited",
        Setting::Limit(_) => "limit",
        Setting::AnyAmount => "any_amount",
    })
}

pub fn is_refused(call: Call, setting: Setting) -> bool {
    static TABLE: std::sync::LazyLock<Vec<Vec<Vec<&str>>>> = std::sync::LazyLock::new(table);
    let row = TABLE.iter().find(|row| row[0].contains(&call.name())).unwrap();
    method(setting)
        .is_some_and(|method| !row[1].contains(&method) && universal().all(|other| other != method))
}

fn settings() -> impl Iterator<Item = Setting> {
    let starts = [Setting::StartFrom, Setting::StartFromClamped, Setting::WarmStart];
    (Algorithm::ALL.iter().copied().map(Setting::Algorithm))
        .chain(CostAlgorithm::ALL.iter().copied().map(Setting::CostAlgorithm))
        .chain(Start::ALL.iter().copied().map(Setting::Start))
        .chain(starts)
        .chain([0, 2, 1 << 60].map(Setting::Limit))
        .chain([Setting::MaxIsUnlimited, Setting::AnyAmount])
}

/// Each public function in `source`, with its arguments.
fn signatures(source: &str) -> impl Iterator<Item = (&str, &str)> {
    source
        .split("pub fn ")
        .skip(1)
        .map(|rest| (rest.split(['<', '(']).next().unwrap(), rest.split('{').next().unwrap()))
}

fn functions_with_options(folder: &Path, names: &mut BTreeSet<String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            functions_with_options(&path, names);
        } else {
            let source = std::fs::read_to_string(path).unwrap();
            let found =
                signatures(&source).filter(|function| function.1.contains("options: Options<"));
            names.extend(found.map(|function| function.0.to_owned()));
        }
    }
}

#[test]
fn no_function_and_no_option_is_left_out() {
    let short = |name: &str| name.rsplit("::").next().unwrap().to_owned();
    let mut functions = BTreeSet::new();
    functions_with_options(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut functions);
    assert_eq!(functions, table().iter().flat_map(|row| &row[0]).map(|name| short(name)).collect());
    assert_eq!(functions, Call::ALL.iter().map(|call| short(call.name())).collect());

    let options: BTreeSet<_> =
        signatures(OPTIONS).map(|function| function.0).filter(|&name| name != "new").collect();
    assert_eq!(
        options,
        table().into_iter().flat_map(|row| row[1].clone()).chain(universal()).collect()
    );
    assert_eq!(options, settings().filter_map(method).chain(["progress"]).collect());
}

fn under_every_option(case: &Case) {
    let usual = case.run(Setting::Default, None).answer;
    let gist = |answer: &Result<crate::draw::Answer, Error>| {
        let answer = answer.as_ref().ok()?;
        Some((
            answer.value,
            answer.cost,
            answer.density,
            answer.infeasible.is_some(),
            answer.switches.clone(),
        ))
    };
    for setting in settings() {
        let answer = case.run(setting, None).answer;
        if is_refused(case.call, setting) {
            assert!(
                matches!(answer, Err(Error::InvalidArgument { .. })),
                "{setting:?} gives {answer:?}"
            );
        } else {
            judge(case, setting, &answer);
            assert!(
                setting == Setting::AnyAmount
                    || answer.as_ref().is_ok_and(|answer| answer.limit_reached)
                    || gist(&answer) == gist(&usual),
                "{setting:?}"
            );
        }
    }
    assert_eq!(
        gist(&case.run(Setting::Default, Some(&|_| ControlFlow::Continue(()))).answer),
        gist(&usual)
    );
    let stopped = case.run(Setting::Default, Some(&|_| ControlFlow::Break(()))).answer;
    // Only the look that finds no node cut ends before the first step.
    let is_trivial = case.call == Call::NodeCut && usual.is_ok_and(|answer| answer.value.is_none());
    assert!(is_trivial || matches!(stopped, Err(Error::Cancelled)), "{stopped:?}");
}

#[test]
fn every_option_gives_the_same_answer_or_is_refused() {
    for (seed, &call) in seeds(4).flat_map(|seed| Call::ALL.iter().map(move |call| (seed, call))) {
        holds(Draw::calling(seed, call), [6, 9, 14, 40][seed as usize % 4], under_every_option);
    }
}
