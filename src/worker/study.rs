//! Many recordings as one data set, or as tables and a report. They are opened one at a time.

use wakeful_recording::{
    export::DataSet,
    import::{self, Source},
    log,
    roster::{Member, Place, Roster, without_copies},
};
use wakeful_study::{
    group::GroupReport,
    tables::{EPOCH_S, Method, Table, Tables},
};

use super::{
    global::{Outcome, progress},
    models,
    unfinished::write_export,
};
use crate::{
    browser::{storage::Folder, streams::FileReader},
    messages::{JobReply, Named, Setup, Sharing, StudyResults},
};

pub async fn export_data_set(recordings: Vec<Named>, sharing: Sharing) -> Outcome {
    write_export(async |mut out| {
        let mut data_set = DataSet::new(&mut out);
        let warnings = each(&recordings, &mut |_, source, place, progress| {
            if sharing.leaves_out_dates {
                source.leave_out_date();
            }
            if sharing.leaves_out_notes {
                source.leave_out_notes();
            }
            if source.description().duration_s() == 0.0 {
                return Ok(vec!["it has no samples, and is left out".into()]);
            }
            Ok(data_set.add(source, place, progress)?)
        })
        .await?;
        data_set.finish()?;
        Ok(warnings)
    })
    .await
}

/// `setup` is for the recordings that have no stored findings.
pub async fn tabulate(recordings: Vec<Named>, setup: Setup, baseline: Option<String>) -> Outcome {
    let options = models::options_for(&setup).await?;
    let mut tables =
        Tables::new(Method { options, reanalyses: false, epoch_s: Some(EPOCH_S), baseline });
    let mut warnings = each(&recordings, &mut |title, source, place, progress| {
        Ok(tables.add(title, source, place, progress)?)
    })
    .await?;
    warnings.extend(tables.unrated());
    let results = StudyResults {
        tables: Table::ALL.map(|table| (table, tables.csv(table))).into(),
        columns_csv: tables.columns_csv(&Table::ALL),
        report: GroupReport::new(&tables.observations()),
        warnings,
    };
    Ok(JobReply::Study(results.into()))
}

/// Takes a recording's title, the recording, its place and a way to show progress. Gives warnings.
type Work<'a> =
    &'a mut dyn FnMut(&str, &mut Source, &Place, &mut dyn FnMut(f64)) -> Outcome<Vec<String>>;

async fn each(recordings: &[Named], work: Work<'_>) -> Outcome<Vec<String>> {
    let mut members = Vec::new();
    for recording @ Named { name, title } in recordings {
        let read = async || -> Outcome<_> {
            Ok(log::summary(FileReader::new(Folder::Recordings.file(name).await?))?)
        };
        let summary = read().await.map_err(|cause| format!("{title}: {cause}"))?;
        let member = Member::new(title, &summary.study, summary.start.time, summary.duration_s);
        members.push((member, recording));
    }
    let mut warnings = Vec::new();
    let (members, recordings): (Vec<_>, Vec<_>) =
        without_copies(members, &mut warnings).into_iter().unzip();
    let Roster { places, warnings: of_codes, .. } = Roster::new(&members);
    warnings.extend(of_codes);
    let mut progress = progress();
    for (done, (Named { name, title }, place)) in recordings.iter().zip(&places).enumerate() {
        let mut progress = |share| progress((done as f64 + share) / recordings.len() as f64);
        let outcome: Outcome<_> = async {
            let file = Folder::Recordings.wait_for(name).await?;
            let mut source = import::open(file, &import::Options::default())?;
            let own = work(title, &mut source, place, &mut progress)?;
            Ok([source.description().warnings.clone(), own].concat())
        }
        .await;
        let own = outcome.map_err(|cause| format!("{title}: {cause}"))?;
        warnings.extend(own.iter().map(|warning| format!("{title}: {warning}")));
    }
    Ok(warnings)
}
