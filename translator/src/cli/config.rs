//! The options that say how to read the sources, from the command line and from `cob2rs.toml`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use cob2rs::dialect::{Dialect, OptionError};
use cob2rs::pipeline::Renames;
use cob2rs::source::{Format, Settings};
use serde::{Deserialize, Deserializer, de};

use super::arguments::{Sources, usage_error};
use super::inputs::identity;

const FILE_NAME: &str = "cob2rs.toml";

pub struct Config {
    command_line: Options,
    /// The options of the file, by the folder that they are for. A folder sorts before those within it.
    folders: BTreeMap<PathBuf, Options>,
}

#[derive(Args, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Options {
    /// The COBOL that the programs are written in: gnucobol, ans85, ibm, ibm-dos, os3, burroughs or datapoint [default: inferred]
    #[arg(long, value_name = "NAME", value_parser = dialect)]
    #[serde(deserialize_with = "dialect_in_file")]
    pub dialect: Option<&'static Dialect>,
    /// An option of the original compiler, such as APOST or OUT=K; may be repeated
    #[arg(long = "option", value_name = "OPTION")]
    options: Vec<String>,
    /// The character set of storage [default: that of the dialect's machine]
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Dialect::charsets()))]
    charset: Option<String>,
    /// Let a subscript that is out of range reach the neighbouring bytes of its record
    #[arg(long, num_args = 0, default_missing_value = "true")]
    loose_subscripts: Option<bool>,
    /// The format of files that do not declare one: fixed, variable or free [default: detected]
    #[arg(long, value_name = "NAME")]
    #[serde(deserialize_with = "format_in_file")]
    source_format: Option<Format>,
    /// Columns from one tab stop to the next [default: 8]
    #[arg(long, value_name = "N")]
    tab_width: Option<std::num::NonZeroU8>,
    /// A variable for >>IF, or a symbol for JCL; may be repeated
    #[arg(short = 'D', long, value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// Folder to search first for copybooks and JCL procedures; may be repeated
    #[arg(short = 'I', value_name = "DIR")]
    pub copy_folders: Vec<PathBuf>,
    /// Source file of a main program, or a job deck; may be repeated [default: inferred]
    #[arg(long, value_name = "FILE")]
    pub main: Vec<PathBuf>,
    /// File or folder to pass over; may be repeated
    #[arg(long, value_name = "PATH")]
    pub exclude: Vec<PathBuf>,
    #[arg(skip)]
    rename: BTreeMap<String, String>,
    #[arg(skip)]
    folder: BTreeMap<PathBuf, Options>,
}

impl Config {
    pub fn read(sources: &Sources) -> Result<Self> {
        let mut config = Self { command_line: sources.options.clone(), folders: BTreeMap::new() };
        let first = &sources.paths[0];
        let beside = if first.is_dir() { first.join(FILE_NAME) } else { first.with_file_name(FILE_NAME) };
        let found = || [beside, FILE_NAME.into()].into_iter().find(|path| path.is_file());
        if let Some(path) = sources.config.clone().or_else(found) {
            let text = fs::read_to_string(&path).with_context(|| format!("cannot read `{}`", path.display()))?;
            let options =
                toml::from_str(&text).map_err(|error| usage_error(format!("`{}`: {error}", path.display())))?;
            config.add(PathBuf::new(), path.parent().unwrap_or(&path), options)?;
        }
        let missing = config.all().flat_map(|options| &options.copy_folders).find(|folder| !folder.is_dir());
        match missing {
            Some(folder) => Err(usage_error(format!("`-I {}` is not a folder", folder.display()))),
            None => Ok(config),
        }
    }

    /// Adds the table for `scope`, whose paths start from `base`.
    fn add(&mut self, scope: PathBuf, base: &Path, mut options: Options) -> Result<()> {
        for (name, inner) in std::mem::take(&mut options.folder) {
            let folder = base.join(&name);
            if !folder.exists() {
                return Err(usage_error(format!(
                    "{FILE_NAME} has options for `{}`, which is not there",
                    name.display()
                )));
            }
            self.add(identity(&folder), base, inner)?;
        }
        for path in options.copy_folders.iter_mut().chain(&mut options.main).chain(&mut options.exclude) {
            *path = base.join(&path);
        }
        self.folders.insert(scope, options);
        Ok(())
    }

    /// A name means the same in every folder, so all the tables are taken together.
    pub fn renames(&self) -> Result<Renames> {
        let mut renames = Renames::default();
        for (cobol, rust) in self.all().flat_map(|options| &options.rename) {
            renames.add(cobol, rust).map_err(|error| usage_error(format!("{FILE_NAME}: {error}")))?;
        }
        Ok(renames)
    }

    pub fn all(&self) -> impl Iterator<Item = &Options> {
        self.folders.values().chain([&self.command_line])
    }

    /// The deepest folder that holds `file` and has options. Files with the same scope have the same options.
    pub fn scope(&self, file: &Path) -> &Path {
        let file = identity(file);
        self.folders.keys().rfind(|folder| file.starts_with(folder)).map_or(Path::new(""), PathBuf::as_path)
    }

    /// An inner folder overrides an outer one, and the command line overrides them all.
    pub fn options(&self, scope: &Path) -> Options {
        let layers = self.folders.iter().filter(|(folder, _)| scope.starts_with(folder)).map(|(_, options)| options);
        layers.chain([&self.command_line]).cloned().fold(Options::default(), Options::overridden_by)
    }
}

impl Options {
    /// Leaves out the main programs and the exclusions, which are not a matter of scope.
    pub fn overridden_by(self, inner: Self) -> Self {
        let outer = self;
        Self {
            dialect: inner.dialect.or(outer.dialect),
            options: [outer.options, inner.options].concat(),
            charset: inner.charset.or(outer.charset),
            loose_subscripts: inner.loose_subscripts.or(outer.loose_subscripts),
            source_format: inner.source_format.or(outer.source_format),
            tab_width: inner.tab_width.or(outer.tab_width),
            define: [outer.define, inner.define].concat(),
            copy_folders: [inner.copy_folders, outer.copy_folders].concat(),
            ..Self::default()
        }
    }

    pub fn adjust(&self, mut dialect: Dialect) -> Result<Dialect> {
        if let Some(charset) = &self.charset {
            dialect.set_charset(charset).map_err(|error| usage_error(error.to_string()))?;
        }
        let subscripts = self.loose_subscripts.map(|is_loose| if is_loose { "NOSSRANGE" } else { "SSRANGE" });
        for option in self.options.iter().map(String::as_str).chain(subscripts) {
            dialect.set_option(option).map_err(|error| match &error {
                OptionError::Unsupported { instead, .. } => usage_error(format!("{error}: {instead}")),
                _ => usage_error(error.to_string()),
            })?;
        }
        Ok(dialect)
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.format = self.source_format;
        settings.tab_width = self.tab_width.map_or(settings.tab_width, u8::from);
        let defines = self.define.iter().map(|define| define.split_once('=').unwrap_or((define, "1")));
        settings.defines = defines.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
        settings
    }
}

pub fn dialect(name: &str) -> Result<&'static Dialect, String> {
    let names = Dialect::ALL.map(|dialect| dialect.name).join(", ");
    Dialect::named(name).ok_or_else(|| format!("there is no such dialect; choose one of {names}"))
}

fn dialect_in_file<'de, D: Deserializer<'de>>(value: D) -> Result<Option<&'static Dialect>, D::Error> {
    dialect(&String::deserialize(value)?).map(Some).map_err(de::Error::custom)
}

fn format_in_file<'de, D: Deserializer<'de>>(value: D) -> Result<Option<Format>, D::Error> {
    String::deserialize(value)?.parse().map(Some).map_err(de::Error::custom)
}
