//! What one line of a sketch's output says.

/// Words that may follow a value, as in `Voltage: 2.5 V`.
const UNITS: [&str; 5] = ["V", "mV", "uV", "µV", "ms"];
const SEPARATORS: [char; 3] = [',', '\t', ';'];

/// The numbers of a line. One serves line after line, so that none allocates.
#[derive(Default)]
pub(super) struct Row {
    /// A line for each value, which is empty where it has no label.
    pub labels: String,
    pub values: Vec<f32>,
}

#[derive(Debug, PartialEq)]
pub(super) enum Line<'a> {
    Blank,
    /// They are in the [`Row`].
    Values,
    /// Words only: a message, or the names of the columns.
    Words(Vec<&'a str>),
    /// Text that is neither, such as `Sampling at 250 Hz` or a damaged number.
    Mixed,
    /// Bytes that are not text, as a wrong baud rate gives.
    Binary,
}

pub(super) fn parse<'a>(bytes: &'a [u8], row: &mut Row) -> Line<'a> {
    let Ok(text) = std::str::from_utf8(bytes) else { return Line::Binary };
    if text.chars().any(|c| c.is_control() && c != '\t') {
        return Line::Binary;
    }
    let fields = || text.split(SEPARATORS).map(str::trim).filter(|field| !field.is_empty());
    row.labels.clear();
    row.values.clear();
    if fields().all(|field| parse_field(field, row)) {
        return if row.values.is_empty() { Line::Blank } else { Line::Values };
    }
    if text.split([',', '\t', ';', ' ', ':', '=']).any(|word| number(word).is_some()) {
        return Line::Mixed;
    }
    let words: Vec<&str> =
        if fields().count() == 1 { text.split_whitespace().collect() } else { fields().collect() };
    Line::Words(words.into_iter().map(|word| word.trim_end_matches(':')).collect())
}

/// A field is values between spaces, each with an optional label, which may hold spaces itself.
fn parse_field(field: &str, Row { labels, values }: &mut Row) -> bool {
    let (mut has_label, mut label_is_complete, mut follows_value) = (false, false, false);
    for token in field.split_whitespace().flat_map(|word| word.split_inclusive([':', '='])) {
        let word = if let Some(word) = token.strip_suffix([':', '=']) {
            if std::mem::replace(&mut label_is_complete, true) {
                return false;
            }
            word
        } else if let Some(value) = number(token).filter(|_| !has_label || label_is_complete) {
            labels.push('\n');
            values.push(value);
            (has_label, label_is_complete, follows_value) = (false, false, true);
            continue;
        } else if label_is_complete {
            return false;
        } else if std::mem::take(&mut follows_value) && UNITS.contains(&token) {
            continue;
        } else {
            token
        };
        if !word.is_empty() {
            // Teleplot's lines begin with `>`.
            labels.extend(if has_label { [" ", word] } else { ["", word.trim_start_matches('>')] });
            has_label = true;
        }
    }
    !has_label && !label_is_complete
}

/// `Serial.print` writes `nan`, `inf` or `ovf` for a float that it cannot show; those are NaN.
fn number(token: &str) -> Option<f32> {
    let value = if token == "ovf" { f32::NAN } else { token.parse().ok()? };
    Some(if value.is_finite() { value } else { f32::NAN })
}
