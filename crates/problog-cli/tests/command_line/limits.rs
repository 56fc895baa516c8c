//! What exact inference prints when it meets a limit.

use crate::{output, transcript};

/// The second way to `far` fills the memory, so only its first fact is known: 0.5 + 0.5 × 0.25.
const ENDLESS: &str = "
    0.5::a. 0.25::b. 0.01::c. 0.25::easy.
    grow(X) :- grow(s(X)), a.
    way(1) :- a.
    way(2) :- b, c, grow(0).
    far :- way(_).";
const FLAGS: &str = "endless.pl --strategy sld --max-memory 64M -q far -q easy";

fn run(more: &str) -> (String, String) {
    let output = output(&[("endless.pl", ENDLESS)], &format!("{FLAGS} {more}"));
    assert_eq!(output.status.code(), Some(1), "{}", transcript(&output));
    [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap()).into()
}

#[test]
fn text_spells_bounds_out() {
    let (answers, errors) = run("");
    assert!(
        answers.starts_with("easy:\t0.25      \n far:\tbetween 0.49999987 and 0.625"),
        "{answers}"
    );
    for part in ["exact answers: 1 of 2", "OutOfMemory", "--method montecarlo"] {
        assert!(errors.contains(part), "{errors}");
    }
}

#[test]
fn prolog_gives_bounds_another_name() {
    let (answers, _) = run("-q way(X) --format prolog");
    assert!(answers.starts_with("problog_bounds(far, 0."), "{answers}");
    assert!(answers.contains("\nproblog_result(easy, 0.25).\n"), "{answers}");
    assert!(answers.ends_with("\nproblog_answers_missing(way(X)).\n"), "{answers}");
}

#[test]
fn json_gives_bounds_no_probability() {
    let document: serde_json::Value = serde_json::from_str(&run("--format json").0).unwrap();
    let [easy, far] = [0, 1].map(|position| &document["results"][position]);
    assert!(easy["probability"] == 0.25 && easy.get("unfinished").is_none(), "{document}");
    assert!(far["unfinished"] == "bounds" && far.get("probability").is_none(), "{document}");
    let [lower, upper] = ["lower", "upper"].map(|end| far[end].as_f64().unwrap());
    assert!(0.49 < lower && lower <= 0.5 && (0.625..0.63).contains(&upper), "{document}");
}

#[cfg(unix)]
#[test]
fn ctrl_c_is_a_limit() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let text = "0.25::easy. 0.5::a. 0.5::b. query(hard). query(easy).
        hard :- writeln(started), flush_output, (a ; b, repeat, fail).";
    let (mut command, _directory) = crate::command(&[("stdin", text)], "--strategy sld");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "started");
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

    let answers: Vec<String> = lines.filter(|line| line.contains('\t')).collect();
    let ending = transcript(&child.wait_with_output().unwrap());
    assert_eq!(answers[0], "easy:\t0.25      ");
    assert!(answers[1].starts_with("hard:\tbetween 0.49"), "{answers:?}");
    assert!(ending.contains("Interrupted") && ending.contains("--method"), "{ending}");
    assert!(ending.ends_with("[exit 1]\n"), "{ending}");
}
