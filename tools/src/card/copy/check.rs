//! Refuses a copy, before any of it is done, if one file of it would take the place of another.

use super::Step;
use crate::{
    card::store::Store,
    paths::{Identity, resolved},
};
use anyhow::{Context, Result, bail, ensure};
use scute_card::{check_name, path_key};
use std::{collections::HashMap, path::Path};

/// `card` and the files that are read, where they are files of this computer, must be spared.
pub fn spares_inputs(
    steps: &[Step],
    source: &dyn Store,
    target: &dyn Store,
    card: &Path,
) -> Result<()> {
    let files = || steps.iter().filter(|step| !step.file.is_folder);
    let mut inputs = HashMap::from([(Identity::of(card), card.to_owned())]);
    for path in files().filter_map(|step| source.local_path(&step.from)) {
        let identity = Identity::of(&path);
        ensure!(identity != Identity::of(card), "cannot copy {} onto itself", card.display());
        inputs.insert(identity, path);
    }
    for step in files() {
        let output = target.local_path(&step.to);
        if let Some(input) = output.and_then(|output| inputs.get(&Identity::of(&output))) {
            bail!("{}: that would overwrite {}", step.failure(), input.display());
        }
    }
    Ok(())
}

/// FAT ignores case, allows fewer names, and knows a long name by a short one too.
pub fn fits_on_a_card(steps: &[Step], target: &mut dyn Store) -> Result<()> {
    for step in steps {
        let name = step.to.rsplit('/').next().unwrap_or_default();
        let is_allowed = if ["", ".", ".."].contains(&name) { Ok(()) } else { check_name(name) };
        if is_allowed.is_ok() && !step.may_be_short_name() {
            continue;
        }
        match target.metadata(&step.to).with_context(|| step.failure())? {
            Some(old) if path_key(&old.name) != path_key(name) => {
                bail!("{}: on the card that is another name for {}", step.failure(), old.name)
            }
            Some(_) => {}
            None => is_allowed.with_context(|| step.failure())?,
        }
    }
    distinct(steps, |step| Ok(path_key(&step.to)))
}

pub fn fits_on_this_computer(steps: &[Step]) -> Result<()> {
    let exact = |step: &Step| resolved(Path::new(&step.to));
    distinct(steps, |step| Ok(exact(step)))?;
    let caseless = |step: &Step| exact(step).to_string_lossy().to_lowercase();
    if distinct(steps, |step| Ok(caseless(step))).is_ok() {
        return Ok(());
    }
    distinct(steps, |step| match ignores_case(&exact(step))? {
        true => Ok(caseless(step).into()),
        false => Ok(exact(step)),
    })
}

/// Tries it, in the nearest folder above `path` that exists.
fn ignores_case(path: &Path) -> Result<bool> {
    let folder = path.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(path);
    let trial = tempfile::Builder::new().prefix(".scute").tempfile_in(folder)?;
    let name = trial.path().file_name().unwrap_or_default();
    Ok(folder.join(name.to_ascii_uppercase()).exists())
}

/// Two folders may become one, and a file may be named twice.
fn distinct<K: Eq + std::hash::Hash>(
    steps: &[Step],
    key: impl Fn(&Step) -> Result<K>,
) -> Result<()> {
    let mut taken: HashMap<K, &Step> = HashMap::new();
    for step in steps {
        if let Some(other) = taken.insert(key(step)?, step) {
            ensure!(
                other.origin == step.origin || other.file.is_folder && step.file.is_folder,
                "cannot copy both {} and {}: they would be one file, {}",
                other.from,
                step.from,
                other.to
            );
        }
    }
    Ok(())
}
