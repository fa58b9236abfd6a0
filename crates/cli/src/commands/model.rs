use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;
use wakeful_detect::{GroupFigures, ModelCard};

use crate::{
    engine::read_model,
    output::{Printing, figure, one_line, rounded, table},
};

#[derive(clap::Args)]
pub struct Args {
    /// A model from `wakeful train`
    file: PathBuf,
    #[command(flatten)]
    printing: Printing,
}

pub fn run(args: &Args) -> Result<()> {
    let model = read_model(&args.file)?;
    args.printing.print(model.card(), None, |out| describe(model.card(), out))
}

pub fn describe(card: &ModelCard, out: &mut dyn Write) -> io::Result<()> {
    if let Some(validation) = &card.validation {
        let line = |it: &GroupFigures| {
            let [auc, sensitivity, specificity] =
                [it.auc, it.sensitivity, it.specificity].map(figure);
            [it.name.clone(), auc, sensitivity, specificity, rounded(it.kss_error, 2)]
        };
        let heading = ["left out", "AUC", "sensitivity", "specificity", "KSS error"];
        table(out, heading, validation.groups.iter().map(line))?;
        writeln!(out)?;
    }
    card.describe()
        .iter()
        .try_for_each(|(heading, text)| writeln!(out, "{heading:<26}{}", one_line(text)))
}
