use std::io::{Cursor, Write};

use expect_test::expect;
use proptest::prelude::*;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;
use crate::base::Limits;
use crate::engine::Sheet;
use crate::modal::testing::seeded;

const SHEET: &str = "exercise one: p → p\n  points 1.5\nexercise two: p\n";
const ONE: &str = "exercise one: p → p\n  1: ¬(p → p)\n  1: p\n  1: ¬p\n  ×\n";
const TWO: &str = "exercise two: p\n  W = {w}\n";

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn class_of(zip: Vec<u8>, limits: &Limits) -> Result<Vec<Student>, String> {
    students(vec![HandedFile::in_memory("class.zip".to_owned(), true, zip)], limits)
}

fn gradebook_of(files: &[(&str, &[u8])]) -> String {
    let (limits, sheet) = (Limits::default(), Sheet::read(SHEET, Limits::default()).unwrap());
    let class = class_of(zipped(files), &limits).unwrap();
    let rows = class.iter().map(|student| GradedStudent::of(student, &sheet, &limits).row(&sheet));
    gradebook(&sheet, &Vec::from_iter(rows))
}

fn text_of(name: &str, bytes: &[u8]) -> Result<String, String> {
    text::texts_in(name, bytes.to_vec(), &Limits::default()).remove(0).1
}

#[test]
fn moodles_download_has_a_student_for_each_number() {
    let page =
        format!("<!DOCTYPE html><html><body><p>{}</p></body></html>", TWO.replace('\n', "<br>"));
    let own_zip = zipped(&[("a.txt", ONE.as_bytes()), ("b.txt", TWO.as_bytes())]);
    expect![[r#"
        ﻿student,id,one,two,total,notes
        "'=Bob",9,1.5,1,2.5,
        "Ann Lée",7,1.5,1,2.5,
        "Ann Lée",8,1.5,0,1.5,"Ann Lée_8_assignsubmission_file_scan.pdf was not read: this file is a PDF, and only plain text, HTML, RTF and .docx are read; two is missing: no answer has the name `two`, or that exercise's question"
        Cy,10,0,0,0,"broken.zip was not read: this archive is damaged, or locked (invalid Zip archive: Could not find EOCD)"
        "Default team",,0,0,0,"all is missing: no line starts an answer; each needs the line `exercise …` from the sheet above it"
    "#]].assert_eq(&gradebook_of(&[
        ("Ann Lée_7_assignsubmission_file_/week 4/a.tableau", ONE.as_bytes()),
        ("Ann Lée_7_assignsubmission_onlinetext_/onlinetext.html", page.as_bytes()),
        ("Ann Lée_8_assignsubmission_file_scan.pdf", b"%PDF-1.7"),
        ("Ann Lée_8_assignsubmission_file_a.txt", ONE.as_bytes()),
        ("=Bob_9_assignsubmission_file/all.zip", &own_zip),
        ("Cy_10_assignsubmission_file/broken.zip", &own_zip[..40]),
        ("Default team_assignsubmission_file/a.txt", b"I forgot"),
        ("__MACOSX/Cy_10_assignsubmission_file/._a", b"\0"),
    ]));
}

#[test]
fn canvas_has_a_student_for_each_number_and_other_files_are_a_student_each() {
    let page = format!(
        "<title>Week 4: Ann</title><h1>Week 4: Ann</h1>\n<div>\n  <pre>{TWO}</pre>\n</div>"
    );
    expect![[r#"
        student,id,one,two,total,notes
        anon,Ab3xZ,0,1,1,"late; one is missing: no answer has the name `one`, or that exercise's question"
        leeann,17,1.5,1,2.5,
        roebob,18,0,1,1,"late; one is missing: no answer has the name `one`, or that exercise's question; some text is no part of an answer"
    "#]].assert_eq(&gradebook_of(&[
        ("leeann_17_901_week_4.txt", ONE.as_bytes()),
        ("leeann_17_902_week_4-1.txt", format!("{ONE}{TWO}").as_bytes()),
        ("roebob_LATE_18_text.html", page.as_bytes()),
        ("LATE_anon_Ab3xZ_903_a.txt", TWO.as_bytes()),
    ]));
    let alike =
        [("in/sheet_1_2027_ann.txt", ONE.as_bytes()), ("in/sheet_1_2027_bob.txt", TWO.as_bytes())];
    assert_eq!(gradebook_of(&alike).matches("\nsheet_1_2027_").count(), 2);
}

#[test]
fn an_archive_that_is_damaged_or_too_large_is_refused() {
    let limits = Limits { max_size: 1, ..Limits::default() };
    let refusal = |zip| class_of(zip, &limits).err().unwrap();
    let (half, whole) = (vec![b' '; 600_000], zipped(&[("a", ONE.as_bytes())]));
    assert_eq!(
        refusal(zipped(&[("a", &half), ("b", &half)])),
        "class.zip inflates to more than 1 MiB"
    );
    assert!(refusal(whole[..whole.len() - 9].to_vec()).starts_with("class.zip is damaged"));
    let mut flipped = whole.clone();
    flipped[40] ^= 1;
    assert!(refusal(flipped).starts_with("class.zip is damaged"));
    // An entry may lie about its size.
    let mut lying = zipped(&[("a", &half.repeat(4))]);
    let directory = lying.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    lying[directory + 24..][..4].copy_from_slice(&9u32.to_le_bytes());
    assert!(class_of(lying, &limits).is_err());
    let scan = [b"%PDF", &half.repeat(4)[..]].concat();
    assert_eq!(class_of(zipped(&[("a.pdf", &scan)]), &limits).unwrap().len(), 1);
}

#[test]
fn html_keeps_its_lines_and_indentation() {
    let html = "<style>p { x: y }</style>\n<p>\n  a &amp;\n  b &rarr; <s>no</s><b>c</b></p>\n<p>&nbsp; d<br />\n    e</p>\
        <ol start=3><li>f<li>g</ol><ul><li><p>h</p><p>i</p></li></ul><p style='padding-left: 30px'>&lt;&gt;j</p>\
        <div style='white-space: pre'><span>  k\n</span> l</div><script>m</script>";
    assert_eq!(
        text_of("a.html", html.as_bytes()).unwrap(),
        "a & b → c\n  d\n    e\n3. f\n4. g\n- h\n  i\n  <>j\n  k\n l\n"
    );
}

const RTF: &[u8] = br"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Menlo;}}{\*\generator x;}\pard a \u9633? \'ac\{b\}{\strike no}\par
\pard\li720\fi-360{\listtext\'b7\tab}c\line d\par\pard\uc0\u8594 \u-10187\u-9123 \
\tab e}";

#[test]
fn rtf_keeps_its_symbols_and_lists() {
    assert_eq!(text_of("a.rtf", RTF).unwrap(), "a □ ¬{b}\n  • c\n  d\n→𝑝\n\te\n");
}

const WORD: &str = r#"<w:document><w:body>
<w:p><w:pPr><w:tabs><w:tab w:pos="9"/></w:tabs></w:pPr><w:r><w:t>a &amp; &#9633;</w:t></w:r><w:del><w:r><w:delText>no</w:delText></w:r></w:del>
<w:r><w:rPr><w:strike/></w:rPr><w:t>no</w:t></w:r><w:r><w:tab/><w:t xml:space="preserve"> b</w:t><w:br/><w:sym w:char="F0D8"/></w:r></w:p>
<w:p><w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr></w:pPr><m:oMath><m:d><m:e><m:r><m:t>c</m:t></m:r></m:e></m:d></m:oMath></w:p>
<w:p><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr><w:r><w:t>d</w:t></w:r></w:p>
<w:p><w:pPr><w:numPr><w:ilvl w:val="1"/><w:numId w:val="1"/></w:numPr></w:pPr><w:r><w:t>e</w:t></w:r></w:p>
</w:body></w:document>"#;

fn word_document(body: &[u8]) -> Vec<u8> {
    let lists = r#"<w:numbering><w:abstractNum w:abstractNumId="5">
        <w:lvl w:ilvl="0"><w:start w:val="4"/><w:numFmt w:val="decimal"/><w:pPr><w:ind w:left="720" w:hanging="360"/></w:pPr></w:lvl>
        <w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="bullet"/></w:lvl>
        </w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="5"/></w:num></w:numbering>"#;
    zipped(&[("word/document.xml", body), ("word/numbering.xml", lists.as_bytes())])
}

#[test]
fn a_word_document_keeps_its_numbers_and_loses_what_is_struck_out() {
    assert_eq!(
        text_of("a.docx", &word_document(WORD.as_bytes())).unwrap(),
        "a & □\t b\n\u{fffd}\n  4. (c)\n  5. d\n- e\n"
    );
    assert!(
        text_of("a.odt", &zipped(&[("content.xml", b"<a/>")]))
            .unwrap_err()
            .contains("no Word document")
    );
}

#[test]
fn a_students_text_stays_text_in_the_feedback_and_its_name() {
    let hostile = "<script>alert(1)</script>";
    let text = format!(
        "{hostile}\nexercise one: p → p\n  1: `{hostile}\n{TWO}  V(p) = {{w}}  % {hostile}\n"
    );
    let names = [
        "<img src=x>_1_assignsubmission_file/<b>.txt",
        "../../CON.txt",
        "a/con.txt",
        "A/CON.TXT",
        "…",
    ];
    let limits = Limits::default();
    let class = class_of(zipped(&names.map(|name| (name, text.as_bytes()))), &limits).unwrap();
    assert_eq!(
        feedback::file_names(&class),
        ["student-CON.html", "img-src-x-1.html", "A-CON.html", "a-con-2.html", "student-.html"]
    );
    let sheet = Sheet::read(SHEET, limits).unwrap();
    let page = feedback::page(&GradedStudent::of(&class[1], &sheet, &limits), &sheet);
    for markup in ["<script", "<img", "<b>", "src=\"", "href"] {
        assert!(!page.contains(markup), "{markup} in {page}");
    }
    assert!(
        page.contains("<mark class=\"note\">&lt;script&gt;")
            && page.contains("<mark class=\"error\">"),
        "{page}"
    );
    assert_eq!(page.matches("<svg").count(), 2);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_document_gives_text_or_a_reason(kind in 0..3usize, changes in prop::collection::vec((0..999usize, any::<u8>()), 1..6)) {
        let html = "<ol start=9><li><p style='margin-left:9px'>a&#x1F600;<br></ol></p></li><pre>\n</pre>";
        let mut bytes = [RTF, WORD.as_bytes(), html.as_bytes()][kind].to_vec();
        for (at, byte) in changes {
            let at = at % bytes.len();
            bytes[at] = if byte < 128 { byte } else { bytes[usize::from(byte) % bytes.len()] };
        }
        let bytes = if kind == 1 { word_document(&bytes) } else { bytes };
        let found = text_of("a.html", &bytes);
        prop_assert!(found.as_ref().map_or_else(|why| why.starts_with("this "), |text| text.len() < 5000), "{:?}", found);
    }
}
