//! `problog lfi` and `problog learn`.

use std::fs;

use crate::{check, command, output, transcript};

const MODEL: (&str, &str) = ("model.pl", "t(_)::rain. % often\nt(_,X)::wet(X) :- rain.\n");
const DAYS: (&str, &str) = ("days.csv", "rain,wet(lawn)\n1,1\n1,0\n0,?\n");
const MORE: (&str, &str) = ("more.ev", "evidence(rain,false).\n");
const LEARNED: &str = "-4.1588830833596715 [0.5, 0.5] [t(_)::rain, t(_,lawn)::wet(lawn)] 2";

/// The transcript, the number of files afterwards, and the text of `out.pl`.
fn with_output(files: &[(&str, &str)], arguments: &str) -> (String, usize, String) {
    let (mut command, directory) = command(files, arguments);
    let transcript = transcript(&command.output().unwrap());
    let text = fs::read_to_string(directory.path().join("out.pl")).unwrap_or_default();
    (transcript, fs::read_dir(&directory).unwrap().count(), text)
}

#[test]
fn lfi_prints_the_line_of_problog_2() {
    let flags =
        "-n 5 -d 1e-6 -s 3 -k sdd --logspace --dont-propagate-evidence --nonormalize --normalize";
    check(&[MODEL, DAYS, MORE], &format!("lfi model.pl days.csv more.ev {flags}"), &[LEARNED]);
    check(&[("stdin", MODEL.1), DAYS, MORE], "lfi - days.csv more.ev", &[LEARNED]);

    let json = output(&[MODEL, DAYS, MORE], "lfi model.pl days.csv more.ev --format json").stdout;
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    let wet = serde_json::json!({"label": "t(_,lawn)", "head": "wet(lawn)", "probability": 0.5,
        "reached": true, "file": "model.pl", "line": 2});
    assert_eq!((&json["parameters"][1], &json["converged"]), (&wet, &true.into()));
}

#[test]
fn the_learned_program_stands_alone() {
    let files =
        [("main.pl", ":- consult(model).\nquery(rain).\n"), MODEL, DAYS, MORE, ("out.pl", "old")];
    let (_, count, text) = with_output(&files, "lfi main.pl days.csv more.ev -O out.pl");
    assert_eq!(
        (count, &*text),
        (5, "0.5::rain. % often\n0.5::wet(lawn) :- rain.\n\nquery(rain).\n")
    );

    let files = [("m.pl", "t(0.5)::a. b :- a."), ("e.ev", "evidence(b). evidence(a,false).")];
    assert_eq!(
        with_output(&files, "lfi m.pl e.ev -l 0.1 -O out.pl").2,
        "0.0::a. b :- a.\n0.1::b.\n"
    );
}

#[test]
fn an_impossible_example_is_named_and_nothing_is_written() {
    let files = [MODEL, DAYS, ("bad.csv", "rain,wet(lawn)\n1,1\n0,1\n"), ("out.pl", "old")];
    let (transcript, count, text) = with_output(&files, "lfi model.pl days.csv bad.csv -O out.pl");
    let message = "in example 2, wet(lawn) is true in no world where rain is false (bad.csv:3)";
    assert!(transcript.contains(message) && transcript.contains("bad.csv:3:3"), "{transcript}");
    assert_eq!((transcript.ends_with("[exit 1]\n"), count, &*text), (true, 4, "old"));

    let files = [("m.pl", "t(_)::a. b :- a, repeat, fail."), ("e.csv", "b\n0"), ("out.pl", "old")];
    let (transcript, count, text) = with_output(&files, "lfi m.pl e.csv -t 0.05 -O out.pl");
    assert_eq!((transcript.starts_with("Timeout"), count, &*text), (true, 3, "old"));
}

#[test]
fn a_bad_path_comes_before_the_work() {
    for path in ["missing/out.pl", ".", "new/", "model.pl", "out.pl -o out.pl"] {
        let (transcript, ..) = with_output(&[MODEL], &format!("lfi model.pl absent.ev -O {path}"));
        assert!(transcript.contains("[stderr]\nOutputError: cannot write to "), "{transcript}");
    }
}

#[test]
fn learn_fits_examples_from_another_file() {
    let files = [
        ("model.pl", "t(_)::a. 0.5::b. c :- a, b."),
        ("examples.pl", "example(1, c, 0.1). test_example(2, a, 0.7)."),
    ];
    for flags in ["", "-k 1"] {
        let (transcript, _, text) =
            with_output(&files, &format!("learn model.pl examples.pl -O out.pl {flags}"));
        let (probability, rest) = text.split_once("::").unwrap();
        assert!((probability.parse::<f64>().unwrap() - 0.2).abs() < 1e-6, "{text}");
        assert_eq!(rest, "a. 0.5::b. c :- a, b.\n");
        assert!(transcript.contains("] [t(_)::a] ") && transcript.contains("\nTest error: 0.2"));
    }
    let transcript = transcript(&output(&files, "learn model.pl"));
    assert!(transcript.starts_with("InvalidValue: there are no examples to learn from."));
}

#[test]
#[cfg(unix)]
fn the_learned_program_may_share_a_redirected_output_with_the_results() {
    let files = [("m.pl", "t(_)::a.\n"), ("e.ev", "evidence(a).")];
    let (mut command, directory) = command(&files, "lfi m.pl e.ev -O /dev/stdout");
    let path = directory.path().join("both");
    assert!(command.stdout(fs::File::create(&path).unwrap()).status().unwrap().success());
    assert!(fs::read_to_string(path).unwrap().starts_with("1.0::a.\n0.0 [1.0]"));
}

#[test]
fn examples_that_ran_together_get_a_hint() {
    let files = [("m.pl", "t(_)::a."), ("e.ev", "evidence(a).\nevidence(\\+a).")];
    let text = transcript(&output(&files, "lfi m.pl e.ev"));
    assert!(text.contains("a line of dashes") && text.contains("e.ev:2:"), "{text}");
}
