//! Timing, in this process and of others.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Instant;

/// The least time of up to `runs` runs, in seconds, and the last result. Runs stop early once
/// they have taken `patience` seconds together.
pub fn best<T>(runs: usize, patience: f64, mut work: impl FnMut() -> T) -> (f64, T) {
    let (began, mut least) = (Instant::now(), f64::INFINITY);
    for run in 1.. {
        let start = Instant::now();
        let result = black_box(work());
        least = least.min(start.elapsed().as_secs_f64());
        if run == runs || began.elapsed().as_secs_f64() > patience {
            return (least, result);
        }
    }
    unreachable!()
}

pub fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

pub fn show_time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        ..1.0 => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

pub struct Usage {
    pub seconds: f64,
    pub code: i32,
}

/// The least time of several runs of a program.
pub fn usage(runs: usize, command: &mut Command) -> Usage {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let (seconds, status) = best(runs, 6.0, || {
        let mut child = command.spawn().unwrap();
        std::io::copy(child.stdout.as_mut().unwrap(), &mut std::io::sink()).unwrap();
        child.wait().unwrap()
    });
    Usage { seconds, code: status.code().unwrap() }
}

/// By GNU time: a child of this process would count this process's memory as its own.
pub fn peak_megabytes(command: &Command) -> f64 {
    let mut time = Command::new("time");
    time.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let printed = String::from_utf8(time.output().unwrap().stderr).unwrap();
    printed.lines().last().unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

pub fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

/// The real binary, as `cargo install` builds it.
pub fn regeq(arguments: &[&str]) -> Command {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        let build = ["build", "--quiet", "--release", "--target-dir", "target"];
        output(Command::new(env!("CARGO")).args(build).current_dir(root()));
        root().join("target/release/regeq")
    });
    let mut command = Command::new(&*BINARY);
    command.args(arguments);
    command
}

/// What a program prints. It must succeed.
pub fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
