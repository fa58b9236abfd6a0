//! Answering a KSS prompt without a look.

use wakeful_detect::Level;
use wakeful_recording::log::MarkKind;
use wakeful_session::{
    Activity, Announcement, Drive,
    kss::{AnswerMethod, kss_from_speech},
};

use crate::page::{Page, Wire};

/// The question has just been asked.
fn asked() -> Page {
    let mut page = Page::awake();
    page.act(Drive::ask_rating).run(1.0).said.clear();
    page
}

fn stored(page: &Page) -> Vec<Option<f64>> {
    page.marks(MarkKind::Kss).into_iter().map(|mark| mark.value).collect()
}

fn words(page: &Page) -> Vec<Announcement> {
    page.said.iter().copied().filter(|&it| it != Announcement::Pip).collect()
}

#[test]
fn a_count_is_read_back_and_a_new_one_corrects_it_before_it_stands() {
    use Announcement::{RatingSaved, ReadBack};
    let mut page = asked();
    page.press(3).gaze_ahead(4.0).press(2).gaze_ahead(6.0);
    assert_eq!(words(&page), [ReadBack(3), ReadBack(2), RatingSaved]);
    let marks = [MarkKind::Kss, MarkKind::Answer].map(|kind| page.marks(kind).remove(0));
    assert_eq!(marks.each_ref().map(|it| it.annotation().text), ["KSS 2", "answer: presses"]);
    assert!(marks.iter().all(|it| (it.duration_s - 7.125).abs() < 0.05), "{marks:?}");
}

#[test]
fn ten_presses_are_no_rating() {
    let mut page = asked();
    page.press(10).gaze_ahead(8.0);
    assert_eq!((words(&page), stored(&page)), (vec![Announcement::Miscount], vec![]));
}

#[test]
fn another_digit_corrects_and_the_same_one_confirms() {
    let mut page = asked();
    for kss in [10, 6, 7, 7] {
        page.act(|drive| drive.give_rating(kss, AnswerMethod::Digit));
    }
    assert_eq!(stored(page.run(0.1)), [Some(7.0)]);
}

#[test]
fn an_alert_drops_half_a_count_but_keeps_a_whole_answer() {
    let mut page = asked();
    page.press(1).set(Wire::Unplugged).press(2).set(Wire::Steady).gaze_ahead(16.0);
    assert!(stored(&page).is_empty() && page.drive.is_asking_rating(), "{:?}", page.said);
    page.press(4).run(1.5).set(Wire::Unplugged).run(0.5);
    assert_eq!(stored(&page), [Some(4.0)]);
}

#[test]
fn a_hold_and_two_presses_pause_and_give_no_rating() {
    let mut page = asked();
    page.hold(2.0).run(2.0).press(2).run(2.0);
    assert_eq!((page.drive.activity(), stored(&page)), (Activity::Resting, vec![None]));
}

#[test]
fn a_hold_that_is_too_short_gives_no_rating_either() {
    let mut page = asked();
    page.hold(1.2).press(2).gaze_ahead(8.0);
    assert_eq!((words(&page), stored(&page)), (vec![Announcement::NoChange], vec![]));
}

#[test]
fn presses_that_answer_an_alarm_are_no_rating_even_if_it_has_just_ended() {
    let mut page = asked();
    page.nod_off(2.5).run_until(3.0, |it| it.sound() == Some(Level::Alarm));
    page.run_until(4.0, |it| it.sound().is_none());
    page.run(0.5).press(7).gaze_ahead(8.0);
    assert!(stored(&page).is_empty() && page.drive.is_asking_rating(), "{:?}", page.said);
}

#[test]
fn an_answer_at_the_last_moment_is_not_missed() {
    let mut page = asked();
    page.gaze_ahead(43.0).act(|drive| drive.give_rating(4, AnswerMethod::Voice)).run(3.0);
    assert!(page.drive.is_asking_rating());
    assert_eq!(stored(page.run(2.0)), [Some(4.0)]);
}

#[test]
fn a_reload_keeps_the_rating_that_is_being_read_back_and_an_open_prompt_as_missed() {
    let mut page = asked();
    page.press(6).run(1.5).reload(5.0).gaze_ahead(12.0).act(Drive::ask_rating).reload(5.0);
    assert_eq!(stored(&page), [Some(6.0), None]);
    let summary: Vec<_> = page.drive.logbook.ratings.iter().map(|it| it.kss).collect();
    assert_eq!(summary, [Some(6), None]);
}

#[test]
fn a_spoken_number_is_a_rating_and_conversation_is_not() {
    let numbers: Vec<String> =
        "Eins Zwei Drei Vier Fünf Sechs Sieben Acht Neun".split(' ').map(Into::into).collect();
    for (heard, kss) in [
        ("FÜNF.", Some(5)),
        (" äh, 7", Some(7)),
        ("sechs oder sieben", None),
        ("17", None),
        ("wir sind um acht zu Hause", None),
        ("", None),
    ] {
        assert_eq!(kss_from_speech(heard, &numbers), kss, "{heard}");
    }
}
