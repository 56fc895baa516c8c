//! Runs any command under a time limit, and measures it.
//!
//! Each run has a supervisor, which is a small process of its own. The system tells only the largest
//! peak among all of a process's children, and counts the parent's memory towards it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, io, thread};

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::signal::{Signal, killpg};
use nix::sys::wait::waitpid;
use nix::unistd::Pid;
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use crate::duration::seconds;
use crate::process::output;

/// A command is repeated only while its runs have taken less than this in all.
pub(super) const REPEAT_SECONDS: f64 = 2.0;
const WATCH_INTERVAL: Duration = Duration::from_millis(20);
const BYTES_PER_RSS_UNIT: u64 = if cfg!(target_vendor = "apple") { 1 } else { 1024 };

#[derive(clap::Args)]
pub(crate) struct Job {
    #[arg(value_parser = seconds)]
    pub(super) limit: Duration,
    /// It runs in an empty directory, so its paths must be absolute
    #[arg(last = true, required = true)]
    pub(super) command: Vec<OsString>,
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
pub(super) enum Ending {
    Success,
    /// With the exit status or the signal.
    Failure(String),
    OutOfTime,
}

#[derive(Deserialize, Serialize)]
pub(super) struct Run {
    pub ending: Ending,
    pub seconds: f64,
    /// Of the largest process, if the command starts others.
    pub peak_bytes: u64,
    pub stdout: String,
    pub stderr: String,
}

impl Job {
    /// The run of median time, or the first that does not succeed.
    pub(super) fn measure(&self, most_runs: usize) -> Result<Run> {
        let mut runs: Vec<Run> = Vec::new();
        loop {
            let run = self.run_supervised()?;
            if run.ending != Ending::Success {
                return Ok(run);
            }
            runs.push(run);
            let spent: f64 = runs.iter().map(|run| run.seconds).sum();
            if runs.len() >= most_runs || spent >= REPEAT_SECONDS {
                runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
                return Ok(runs.swap_remove(runs.len() / 2));
            }
        }
    }

    fn run_supervised(&self) -> Result<Run> {
        let mut supervisor = Command::new(env::current_exe()?);
        supervisor.args(["supervise", &self.limit.as_secs_f64().to_string(), "--"]);
        Ok(serde_json::from_str(&output(supervisor.args(&self.command))?)?)
    }

    /// What the supervisor does. Ctrl-C does not reach the command's group, so it is passed on.
    pub(crate) fn supervise(&self) -> Result<()> {
        let is_interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            signal_hook::flag::register(signal, is_interrupted.clone())?;
        }
        // Orphans become our children, so that we can wait for them and learn their memory.
        #[cfg(target_os = "linux")]
        nix::sys::prctl::set_child_subreaper(true)?;
        let run = self.run(&is_interrupted)?;
        ensure!(!is_interrupted.load(Ordering::Relaxed), "interrupted");
        Ok(serde_json::to_writer(io::stdout().lock(), &run)?)
    }

    fn run(&self, is_interrupted: &AtomicBool) -> Result<Run> {
        let scratch = tempfile::tempdir()?;
        let [stdout, stderr] = ["stdout", "stderr"].map(|name| scratch.path().join(name));
        let (program, arguments) = self.command.split_first().context("there is no command")?;
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&scratch).env("TMPDIR", scratch.path());
        command.stdin(Stdio::null()).stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
        command.process_group(0);

        let started = Instant::now();
        let mut child =
            command.spawn().with_context(|| format!("cannot run {}", program.display()))?;
        let group = Pid::from_raw(child.id().try_into()?);
        let (status, elapsed) = thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            scope.spawn(move || {
                while started.elapsed() < self.limit
                    && !is_interrupted.load(Ordering::Relaxed)
                    && ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout)
                {
                }
                // This fails only if nothing is left to kill.
                let _ = killpg(group, Signal::SIGKILL);
            });
            let waited = (child.wait(), started.elapsed());
            drop(running);
            waited
        });
        while waitpid(Pid::from_raw(-group.as_raw()), None).is_ok() {}

        let ending = match status? {
            _ if elapsed >= self.limit => Ending::OutOfTime,
            status if status.success() => Ending::Success,
            status => Ending::Failure(status.to_string()),
        };
        let peak = u64::try_from(getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss())?;
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Run {
            ending,
            seconds: elapsed.min(self.limit).as_secs_f64(),
            peak_bytes: peak * BYTES_PER_RSS_UNIT,
            stdout: read(stdout)?,
            stderr: read(stderr)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::path::Path;

    use super::*;

    fn run(script: &str, limit: Duration) -> Run {
        let job = Job { limit, command: ["sh", "-c", script].map(OsString::from).into() };
        job.run(&AtomicBool::new(false)).unwrap()
    }

    #[test]
    fn keeps_the_output_and_removes_the_files() {
        let run = run("touch $TMPDIR/left; echo $TMPDIR; echo no >&2; exit 3", Duration::MAX);
        assert_eq!(run.ending, Ending::Failure("exit status: 3".to_owned()));
        assert_eq!(run.stderr, "no\n");
        let scratch = Path::new(run.stdout.trim());
        assert!(scratch.is_absolute() && !scratch.exists());
    }

    #[test]
    fn the_limit_ends_a_command() {
        assert_eq!(run("sleep 600", Duration::from_millis(1)).ending, Ending::OutOfTime);
    }

    #[test]
    fn nothing_outlives_its_command() {
        let directory = tempfile::tempdir().unwrap();
        let pipe = directory.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let script = format!("exec >'{}'; (sleep 30; echo survived) & echo left", pipe.display());
        // The pipe ends when the last process that holds it does.
        let reader = thread::spawn(|| {
            let mut text = String::new();
            File::open(pipe).unwrap().read_to_string(&mut text).unwrap();
            text
        });
        assert_eq!(run(&script, Duration::MAX).ending, Ending::Success);
        assert_eq!(reader.join().unwrap(), "left\n");
    }
}
