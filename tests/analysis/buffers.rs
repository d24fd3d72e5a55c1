use aps::analysis::{Buffer, Encoding, Point};
use proptest::prelude::*;

use crate::support::seeded;

#[test]
fn a_point_counts_the_units_of_its_encoding_and_the_byte_order_mark() {
    let text = "\u{feff}é😀x\r\ny\rz";
    let x = aps::Source::from(text).text().find('x').unwrap();
    for (encoding, column) in [(Encoding::Utf8, 9), (Encoding::Utf16, 4), (Encoding::Utf32, 3)] {
        let buffer = Buffer::new(text, encoding);
        assert_eq!((buffer.point(x), buffer.index(x)), (Point::new(0, column), column));
        assert_eq!(buffer.point(x + 5), Point::new(2, 0));
    }
}

#[test]
fn a_place_that_is_not_there_is_the_nearest_before_it() {
    let buffer = Buffer::new("😀a\r\nb", Encoding::Utf16);
    let offsets = [(0, 1), (0, 99), (1, 99), (99, 0), (usize::MAX, usize::MAX)]
        .map(|(line, column)| buffer.offset(Point::new(line, column)));
    assert_eq!(offsets, [0, 5, 8, 8, 8]);
    assert_eq!(
        [2, 6, 99].map(|it| buffer.point(it)),
        [(0, 0), (0, 3), (1, 1)].map(|(l, c)| Point::new(l, c))
    );
}

#[test]
fn an_edit_may_span_lines_or_remove_the_byte_order_mark() {
    let mut buffer = Buffer::new("\u{feff}a😀\r\nbc", Encoding::Utf16);
    buffer.replace(Point::new(0, 2)..Point::new(1, 1), "\n");
    assert_eq!(buffer.text(), "\u{feff}a\nc");
    buffer.replace(Point::new(0, 0)..Point::new(0, 1), "");
    assert_eq!((buffer.text(), buffer.point(2)), ("a\nc", Point::new(1, 0)));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_offset_comes_back_from_its_point_and_from_its_index(text in "[aé€😀\n]{0,12}") {
        let buffer = Buffer::new(text.as_str(), Encoding::Utf16);
        for (offset, _) in text.char_indices() {
            prop_assert_eq!(buffer.index(offset), text[..offset].encode_utf16().count());
            prop_assert_eq!(buffer.offset_of_index(buffer.index(offset)), offset);
            prop_assert_eq!(buffer.offset(buffer.point(offset)), offset);
        }
    }
}
