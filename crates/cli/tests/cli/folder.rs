//! A scratch folder to run the built program in.

use std::{
    path::{Path, PathBuf},
    process::{Command, Output},
};

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn holding(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        for (name, bytes) in files {
            std::fs::write(folder.path(name), bytes).expect("a written file");
        }
        folder
    }

    /// Holds `drive.edf`, 70 simulated seconds.
    pub fn with_a_drive() -> Self {
        let folder = Self::holding(&[]);
        folder.succeeds("simulate drive.edf --seed 1 --duration 70 --scenario demo");
        folder
    }

    pub fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wakeful"));
        command.current_dir(&self.0).args(line.split(' ').map(|word| word.replace('~', " ")));
        command.output().expect("a program that runs")
    }

    /// Standard output and standard error. In `line`, `~` is a space inside an argument.
    pub fn succeeds(&self, line: &str) -> (String, String) {
        let output = self.run(line);
        let [out, err] =
            [output.stdout, output.stderr].map(|b| String::from_utf8_lossy(&b).into_owned());
        assert!(output.status.success(), "{line}: {err}");
        (out, err)
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.succeeds(&format!("{line} --json")).0).expect("JSON alone")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

/// A subfolder of the public recordings. A test that calls this is marked `#[ignore]`, and
/// `scripts/test` includes it when they are present.
pub fn public_data(subfolder: &str) -> PathBuf {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let data = std::env::var_os("WAKEFUL_DATA").unwrap_or_else(|| "data".into());
    let path = checkout.join(data).join(subfolder);
    assert!(path.is_dir(), "{} is missing", path.display());
    path
}
