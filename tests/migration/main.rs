//! `verify`, `data` and the report, run as a user would. The ignored tests need GnuCOBOL or Chromium.

mod data;
mod generated;
mod report;
mod verify;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// A folder to work in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    #[track_caller]
    fn get(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    fn text(&self, name: &str) -> String {
        String::from_utf8(self.get(name)).unwrap()
    }

    /// Replaces the first `old` in a file.
    #[track_caller]
    fn edit(&self, name: &str, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> &Self {
        let (bytes, old) = (self.get(name), old.as_ref());
        let at = bytes.windows(old.len()).position(|part| part == old).unwrap();
        self.put(name, [&bytes[..at], new.as_ref(), &bytes[at + old.len()..]].concat())
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command.env("CARGO_NET_OFFLINE", "true");
        command
    }

    /// Runs `cob2rs`, whose output must hold each of `messages`.
    #[track_caller]
    fn check(&self, arguments: &str, status: i32, messages: &[&str]) -> String {
        check(self.command(env!("CARGO_BIN_EXE_cob2rs")).args(arguments.split_whitespace()), status, messages)
    }
}

/// Returns standard output, and then standard error.
#[track_caller]
fn check(command: &mut Command, status: i32, messages: &[&str]) -> String {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(status), "{said}");
    messages.iter().for_each(|message| assert!(said.contains(message), "no `{message}` in:\n{said}"));
    said
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Digits, capitals, spaces and a few signs, from IBM's chart of code page 037.
fn ebcdic(text: &str) -> Vec<u8> {
    let encode = |byte: u8| match byte {
        b'0'..=b'9' => 0xF0 + (byte - b'0'),
        b'A'..=b'I' => 0xC1 + (byte - b'A'),
        b'J'..=b'R' => 0xD1 + (byte - b'J'),
        b'S'..=b'Z' => 0xE2 + (byte - b'S'),
        _ => [0x40, 0x4B, 0x4E, 0x60][b" .+-".iter().position(|&it| it == byte).unwrap()],
    };
    text.bytes().map(encode).collect()
}
