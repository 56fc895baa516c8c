//! The end of each `--help`. A test runs every line that starts with `$`.

pub(super) const MARGINALS: &str = "\
Examples (fixtures/ comes with the source):
  Answer a program from standard input
  $ echo '0.3::rain. 0.5::wind. storm :- rain, wind. query(storm).' | problog

  Answer the query/1 statements of a file
  $ problog fixtures/paper_graph.pl

  Ask a question of your own, and get JSON
  $ problog fixtures/paper_graph.pl -q 'path(a,X)' --format json

  Bound a probability that is too hard to compute, for at most a minute
  $ problog fixtures/genes.pl --method bounds --delta 0.05 --timeout 60

  See the flags and examples of a mode
  $ problog help explain

A mode is only ever the first argument; write a file of such a name as ./ground";

pub(super) const CHECK: &str = "\
Examples (fixtures/ comes with the source):
  Check a program and its queries
  $ problog check fixtures/alarm.pl

  Check for a goal of your own, and get JSON
  $ problog check fixtures/paper_graph.pl -q 'path(a,X)' --format json";

pub(super) const EXPLAIN: &str = "\
Examples (fixtures/ comes with the source):
  Show the two best proofs of a goal
  $ problog explain fixtures/paper_graph.pl -q 'path(a,d)' -n 2

  Draw the proofs on a web page
  $ problog explain fixtures/genes.pl --html genes.html";

pub(super) const MPE: &str = "\
Examples (fixtures/ comes with the source):
  Find what most likely set the alarm off
  $ problog mpe fixtures/alarm.pl

  Show every choice of that world
  $ problog mpe fixtures/alarm.pl --with-facts";

pub(super) const MAP: &str = "\
Examples (fixtures/ comes with the source):
  Find the likeliest values of the queries, summing over all else
  $ problog map fixtures/alarm.pl

  Ask about one atom
  $ problog map fixtures/alarm.pl -q burglary";

pub(super) const SAMPLE: &str = "\
Examples (fixtures/ comes with the source):
  Draw five worlds, the same each time
  $ problog sample fixtures/alarm.pl -N 5 --seed 1 --oneline

  Estimate the queries from 10,000 worlds
  $ problog sample fixtures/alarm.pl -N 10000 --estimate";

pub(super) const DT: &str = "\
Examples (fixtures/ comes with the source):
  Decide what to take along
  $ problog dt fixtures/umbrella.pl

  Settle for a strategy that no single change improves
  $ problog dt fixtures/umbrella.pl --search local";

pub(super) const LFI: &str = "\
Examples (fixtures/ comes with the source):
  Learn from a table with a row for each day
  $ problog lfi fixtures/sprinkler.pl fixtures/sprinkler_days.csv

  Write the learned program, after at most 100 iterations
  $ problog lfi fixtures/sprinkler.pl fixtures/sprinkler_days.csv -n 100 -O learned.pl";

pub(super) const LEARN: &str = "\
Examples (fixtures/ comes with the source):
  Fit the probabilities of facts to those of queries
  $ problog learn fixtures/sprinkler.pl fixtures/sprinkler_targets.pl

  Use the five best proofs of each query, and write the learned program
  $ problog learn fixtures/sprinkler.pl fixtures/sprinkler_targets.pl -k 5 -O learned.pl";

pub(super) const GROUND: &str = "\
Examples (fixtures/ comes with the source):
  See what a goal depends on
  $ problog ground fixtures/paper_graph.pl -q 'path(c,d)'

  Write a formula for a weighted model counter
  $ problog ground fixtures/alarm.pl -o alarm.cnf";

pub(super) const SHELL: &str = "\
Examples (fixtures/ comes with the source):
  Load a program, and type goals such as `query(path(a,X)).`
  $ problog shell fixtures/paper_graph.pl

  Take the goals from a pipe
  $ echo 'query(path(a,d)).' | problog shell fixtures/paper_graph.pl";

pub(super) const COMPLETIONS: &str = "\
Examples:
  Complete in this bash, or from ~/.bashrc in each
  $ source <(problog completions bash)

  Write a file for a directory of zsh's $fpath
  $ problog completions zsh > _problog

  Write a file for ~/.config/fish/completions
  $ problog completions fish > problog.fish";
