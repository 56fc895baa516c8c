//! ProbLog 1's predicates, and cplint's.

use crate::{check, output};

const GRAPH: &str = ":- use_module(library(problog)).
    0.7::edge(a,b). 0.8::edge(a,c). 0.6::edge(b,c).
    0.9::edge(c,d). 0.8::edge(c,e). t(0.5)::edge(e,d).
    path(X,Y) :- edge(X,Y).
    path(X,Y) :- edge(X,Z), path(Z,Y).
    near(P, Q) :- abs(P - Q) < 1e-9.";

#[test]
fn the_five_methods() {
    check(
        GRAPH,
        &[
            ("problog_exact(path(a,d), P, X), near(P, 0.83096)", "ok"),
            ("problog_exact(edge(a,Y), P, X), near(P, 0.94), var(Y)", "ok"),
            ("problog_max(path(a,d), P, X), near(P, 0.72)", "[edge(a,c),edge(c,d)]"),
            ("problog_max(path(d,a), P, X), P =:= 0", "unprovable"),
            ("problog_kbest(path(a,d), 2, P, X), near(P, 0.7956)", "ok"),
            ("problog_low(path(c,d), 0.85, P, X), near(P, 0.9)", "ok"),
            ("problog_threshold(path(c,d), 0.85, L, H, X), near(L, 0.9), near(H, 0.98)", "ok"),
            ("problog_delta(path(a,d), 0.0001, L, H, X), near(L, 0.83096), near(H, L)", "ok"),
            ("problog_montecarlo(path(a,d), 0.02, P), abs(P - 0.83096) < 0.03", "yes"),
            ("problog_kbest(path(a,d), 0, _, _)", "InvalidValue"),
            ("problog_kbest(path(a,d), many, _, _)", "CallModeError"),
            ("problog_exact(missing, _, _)", "UnknownClause"),
        ],
    );
}

#[test]
fn flags() {
    check(
        &format!(
            "{GRAPH} :- set_problog_flag(first_threshold, 0.9), set_problog_flag(verbose, no)."
        ),
        &[
            ("problog_flag(first_threshold, X)", "0.9"),
            ("problog_flag(verbose, X)", "no"),
            ("problog_flag(mc_batchsize, X)", "1000"),
            ("problog_delta(path(a,d), 1, X, _, _)", "0.0"),
            (
                "set_problog_flag(last_threshold, 0.8), problog_delta(path(a,d), 0, _, _, X)",
                "timeout",
            ),
            (
                "set_problog_flag(last_threshold, 1e-9), problog_delta(path(a,d), 0.01, _, _, X)",
                "ok",
            ),
            ("set_problog_flag(id_stepsize, 2)", "CallModeError"),
        ],
    );
}

#[test]
fn a_loop_with_asserts_between_calls() {
    let text = "
        :- use_module('../problog').
        :- dynamic hit/1.
        any :- hit(_).
        report :- problog_exact(any, P, ok), format('~2f ', [P]).
        loop(4) :- !.
        loop(N) :- Fact = 0.5::hit(N), problog_assert(Fact), report, M is N + 1, loop(M).
        :- report, loop(1).
        :- problog_assert(hit(sure)), report.
        :- retractall(hit(_)), report.";
    assert_eq!(output(text), "0.00 0.50 0.75 0.88 1.00 0.00 ");
}

#[test]
fn annotated_disjunctions_and_tables() {
    check(
        ":- use_module(library(problog)). :- problog_table p/0.
         0.25::a ; 0.5::b <-- true. p :- a ; b ; p.",
        &[("problog_exact(p, X, ok)", "0.75"), ("problog_exact(problog_neg(a), X, ok)", "0.75")],
    );
}

#[test]
fn cplint() {
    check(
        ":- use_module(library(pita)). :- use_module(library(mcintyre)).
         :- if(current_predicate(use_rendering/1)).
         :- use_rendering(c3).
         :- endif.
         :- pita. :- mc.
         :- begin_lpad.
         side(heads):1/2 ; side(tails):1/2 :- \\+ biased.
         side(heads):0.75 ; side(tails):0.25 :- biased.
         biased:0.5.
         :- end_lpad.",
        &[
            ("prob(side(S), P), X = S-P", "heads-0.625 | tails-0.375"),
            ("prob(side(heads), (biased, \\+ fail), P), abs(P - 0.75) < 1e-9", "yes"),
            ("mc_prob(side(heads), P), abs(P - 0.625) < 0.02", "yes"),
            ("mc_sample(side(heads), 8, P), 8 * P =:= round(8 * P)", "yes"),
        ],
    );
}
