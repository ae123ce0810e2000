//! Golden programs with a few words changed: whatever they now mean, the translator must not panic.

use std::fs;

use walkdir::WalkDir;

use crate::support::{cob2rs, repository};

/// Gives a few words of `source` the text of another word of about their length, so that the columns still hold.
fn mutated(source: &str, random: &mut fastrand::Rng) -> String {
    let mut words: Vec<_> = source.split_inclusive([' ', '\n', '.', '(', ')']).collect();
    let is_word = |word: &&str| word.len() > 1;
    let pool: Vec<_> = words.iter().copied().filter(is_word).collect();
    for _ in 0..random.usize(1..4) {
        let Some(position) = random.choice(Vec::from_iter((0..words.len()).filter(|&it| is_word(&words[it])))) else {
            break;
        };
        let old = words[position];
        let is_alike = |new: &&str| {
            new.len() <= old.len() + 2
                && new.chars().last() == old.chars().last()
                && new.contains('-') == old.contains('-')
        };
        words[position] = random.choice(Vec::from_iter(pool.iter().copied().filter(is_alike))).unwrap_or(old);
    }
    words.concat()
}

#[test]
fn no_change_of_words_makes_the_translator_panic() {
    let rounds = std::env::var("MUTATIONS").map_or(60, |count| count.parse().unwrap());
    let files = WalkDir::new(repository().join("golden")).sort_by_file_name().into_iter().flatten();
    let cases: Vec<_> = files
        .filter(|file| file.file_name() == "main.cbl")
        .filter_map(|file| Some(file.path().parent()?.to_owned()))
        .collect();
    let (mut failures, mut translated) = (Vec::new(), 0);
    for seed in 0..rounds {
        let (case, folder) = (&cases[seed % cases.len()], tempfile::tempdir().unwrap());
        let Ok(original) = fs::read_to_string(case.join("main.cbl")) else { continue };
        let settings: toml::Table = fs::read_to_string(case.join("case.toml")).unwrap().parse().unwrap();
        fs::write(folder.path().join("main.cbl"), mutated(&original, &mut fastrand::Rng::with_seed(seed as u64)))
            .unwrap();
        let mut translate = cob2rs();
        translate
            .args(["translate", "main.cbl", "-o", "out", "--dialect", settings["dialect"].as_str().unwrap(), "-I"])
            .arg(case);
        let output =
            translate.arg("--runtime-path").arg(repository().join("cobrt")).current_dir(&folder).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        translated += usize::from(output.status.success());
        if !matches!(output.status.code(), Some(0 | 1)) || stderr.contains("internal error") {
            failures.push(format!("{}, from {}: {stderr}", folder.keep().display(), case.display()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(translated > 0, "no mutation reached the later passes");
}
