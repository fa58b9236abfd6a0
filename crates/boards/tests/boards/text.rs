use proptest::{prelude::*, test_runner::RngSeed};
use wakeful_boards::{Decoded, TextCounts, TextDecoder};

#[derive(Debug, Default, PartialEq)]
struct Output {
    columns: Vec<Vec<String>>,
    /// `None` is a lost value.
    frames: Vec<Vec<Option<f32>>>,
    counts: TextCounts,
}

fn decode_chunks<'a>(chunks: impl Iterator<Item = &'a [u8]>) -> Output {
    let mut decoder = TextDecoder::default();
    let mut output = Output::default();
    for chunk in chunks {
        decoder.push(chunk, |decoded| match decoded {
            Decoded::Columns(names) => output.columns.push(names.to_vec()),
            Decoded::Frame(values) => {
                output.frames.push(values.iter().map(|v| (!v.is_nan()).then_some(*v)).collect());
            }
            _ => {}
        });
    }
    Output { counts: decoder.counts(), ..output }
}

fn decode(text: &str) -> Output {
    decode_chunks([text.as_bytes()].into_iter())
}

#[test]
fn lines_are_read_as_sketches_print_them() {
    let cases: [(&str, &[&str], &[f32]); 12] = [
        ("512\r\n", &[""], &[512.0]),
        ("1,-2.5\n", &["", ""], &[1.0, -2.5]),
        ("1 2  3 \r", &["", "", ""], &[1.0, 2.0, 3.0]),
        ("1\t2e2,\r\n", &["", ""], &[1.0, 200.0]),
        ("1, 2\n\n", &["", ""], &[1.0, 2.0]),
        ("O1:1,O2:2\n", &["O1", "O2"], &[1.0, 2.0]),
        ("O1:1 O2:2\n", &["O1", "O2"], &[1.0, 2.0]),
        ("EOG V: 1\tEOG H : 2\n", &["EOG V", "EOG H"], &[1.0, 2.0]),
        ("EOG V:1 EOG H:2\n", &["EOG V", "EOG H"], &[1.0, 2.0]),
        ("sensor = 1\t output = 2\n", &["sensor", "output"], &[1.0, 2.0]),
        ("Channel 1: 2.5 mV\n", &["Channel 1"], &[2.5]),
        (">Oz:7\n", &["Oz"], &[7.0]),
    ];
    for (line, names, values) in cases {
        let output = decode(&line.repeat(11));
        assert_eq!(output.columns, [names], "{line:?}");
        assert_eq!(output.frames, vec![values.iter().copied().map(Some).collect::<Vec<_>>(); 10]);
    }
}

#[test]
fn a_partial_first_line_and_start_up_chatter_are_not_samples() {
    let chatter = "12\r\n\u{1}boot\r\nSampling at 250 Hz\r\ngain: 24\r\n3\r\nSetup done\r\n";
    let output = decode(&(chatter.to_owned() + &"500,501\r\n".repeat(9)));
    assert_eq!(output.columns, [["", ""]]);
    assert_eq!(output.frames, vec![vec![Some(500.0), Some(501.0)]; 9]);
}

#[test]
fn a_header_line_names_the_columns() {
    for (header, names) in
        [("time,Oz\n", ["time", "Oz"]), ("O1 O2\n", ["O1", "O2"]), ("a:\tb:\n", ["a", "b"])]
    {
        assert_eq!(decode(&(header.to_owned() + &"1,2\n".repeat(9))).columns, [names]);
    }
}

#[test]
fn a_damaged_line_or_a_nan_keeps_its_place_in_time_and_a_message_takes_none() {
    let output =
        decode(&("1,2\n".repeat(9) + "1,2x\n12\nBattery at 50 percent\nnan,3\novf,inf\n4,5\n"));
    let lost = vec![None, None];
    let expected =
        [lost.clone(), lost.clone(), vec![None, Some(3.0)], lost, vec![Some(4.0), Some(5.0)]];
    assert_eq!(output.frames[8..], expected);
    assert_eq!((output.counts.rejected, output.counts.not_a_number), (3, 1));
}

#[test]
fn a_sketch_that_changes_its_columns_is_followed_without_losing_time() {
    let output = decode(&("1\n".repeat(11) + &"1,2\n".repeat(150)));
    assert_eq!(output.columns, [vec![""], vec!["", ""]]);
    assert_eq!(output.frames.len(), 160);
}

#[test]
fn an_endless_line_is_dropped_and_counted() {
    let output = decode(&format!("\n{}\n{}", "7".repeat(100_000), "1\n".repeat(8)));
    assert_eq!(output.counts.overlong, 97);
    assert_eq!(output.frames, vec![vec![Some(1.0)]; 8]);
}

#[test]
fn too_many_columns_are_refused() {
    let output = decode(&("1,".repeat(TextDecoder::MAX_COLUMNS + 1) + "\n").repeat(20));
    assert_eq!((output.frames.len(), output.counts.misshapen), (0, 19));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_split_of_the_bytes_gives_the_same_samples(
        text in "(([0-9]{1,3},[0-9]{1,3}\r?\n){5,12}[a-z0-9:=, \n]{0,9}){1,5}",
        chunk in 1_usize..40,
    ) {
        prop_assert_eq!(decode_chunks(text.as_bytes().chunks(chunk)), decode(&text));
    }

    #[test]
    fn decoding_resumes_on_the_line_after_any_garbage(garbage in prop::collection::vec(any::<u8>(), 0..3000)) {
        let good = "1,2\n".repeat(9);
        let output = decode_chunks([good.as_bytes(), &garbage, b"\n3,4\n"].into_iter());
        prop_assert_eq!(output.frames.last(), Some(&vec![Some(3.0), Some(4.0)]));
    }
}
