//! Addresses, paths, HTML and JSON.

use scute_net::{
    html::{Page, Refusal},
    http::{paths, url::Url},
    json::{Mistake, Reader, Start, write_text},
};

#[test]
fn an_address_is_refused_with_its_reason() {
    let cases = [
        ("HTTPS://a.test", "https needs TLS"),
        ("a.test/b", "http://"),
        ("ftp://a.test", "http://"),
        ("http://me:word@a.test", "authorization"),
        ("http://[::1]/", "IPv6"),
        ("http://a.test:0", "port"),
        ("http://a\r\nb/", "machine"),
    ];
    for (text, reason) in cases {
        assert!(Url::parse(text).unwrap_err().contains(reason), "{text}");
    }
    assert_eq!(Url::parse("http://A.test?b\r\nc").unwrap().to_string(), "http://a.test/?b%0D%0Ac");
}

#[test]
fn a_pattern_captures_segments_and_the_rest() {
    let captures = |pattern, path| paths::captures(pattern, path);
    assert_eq!(captures("/", "/"), Some(vec![]));
    assert_eq!(captures("/pin/:n/*", "/pin/4/a/b"), Some(vec![("n", "4"), ("*", "a/b")]));
    assert_eq!(captures("/*", "/"), Some(vec![("*", "")]));
    for (pattern, path) in
        [("/", "/a"), ("/a", "/a/"), ("/:n", "/"), ("/a/*", "/a"), ("/a/*", "/ab/c")]
    {
        assert_eq!(captures(pattern, path), None, "{pattern} {path}");
    }
}

#[test]
fn no_path_leaves_its_folder() {
    let file = |path| paths::file_within("www/", path);
    assert_eq!(file("/a b/é.txt").unwrap(), "www/a b/é.txt");
    assert_eq!([file("/").unwrap(), file("a/").unwrap()], ["www/index.html", "www/a/index.html"]);
    for path in [
        "..",
        "/../a",
        "a/../../b",
        "//a",
        "a\\..\\b",
        ".. /a",
        "a.",
        ".key",
        "KEY~1",
        "c:a",
        "a\0",
    ] {
        assert_eq!(file(path), None, "{path}");
    }
}

fn element(tag: &str, attribute: [&str; 2], texts: &[&str]) -> Result<String, Refusal> {
    let mut page = Page::default();
    page.open(tag)?;
    page.attribute(attribute[0], attribute[1])?;
    texts.iter().try_for_each(|text| page.write(text))?;
    page.close().map(|()| page.text().into())
}

#[test]
fn text_in_a_page_stays_text() {
    let escaped = r#"<a href="&quot;&gt;&#39;">&lt;/a&gt;&amp;</a>"#;
    assert_eq!(element("A", ["href", "\">'"], &["</a>&"]).unwrap(), escaped);
    assert_eq!(element("br", ["id", "a"], &[]).unwrap(), r#"<br id="a">"#);
    assert_eq!(
        element("script", ["id", "a"], &["a < b && c"]).unwrap(),
        r#"<script id="a">a < b && c</script>"#
    );
    assert!(element("script", ["id", "a"], &["<", "/script>"]).is_err());
    assert!(element("a", ["HREF", " Java\tScript:a()"], &[]).is_err());
    assert!(
        element("a b", ["id", "a"], &[]).is_err() && element("a", ["id=1 b", ""], &[]).is_err()
    );
}

/// With a word for each piece.
fn pieces(text: &str) -> Result<String, Mistake> {
    fn add(reader: &mut Reader, out: &mut String) -> Result<(), Mistake> {
        let start = reader.value()?;
        *out += &format!("{start:?} ");
        while start == Start::Array && reader.has_item()? {
            add(reader, out)?;
        }
        while start == Start::Object
            && let Some(key) = reader.next_key()?
        {
            *out += &format!("{key}: ");
            add(reader, out)?;
        }
        Ok(())
    }
    let (mut reader, mut out) = (Reader::new(text), String::new());
    add(&mut reader, &mut out).and(reader.finish()).map(|()| out.trim_end().into())
}

#[test]
fn json_is_read_strictly() {
    let read = pieces(r#" {"a": [-0, 1.5e2, {}, [], null], "b\n": "\ud83d\ude00\ud83d\u0041"} "#);
    let expected =
        "Object a: Array Integer(\"-0\") Float(150.0) Object Array Null b\n: Text(\"😀\u{fffd}A\")";
    assert_eq!(read.unwrap(), expected);
    let bad = [
        "",
        "[1,]",
        "[,1]",
        "[1 2]",
        "{a:1}",
        r#"{"a" 1}"#,
        "01",
        "1.",
        "-",
        "1e999",
        "\"\n\"",
        r#""\u+123""#,
        "nul",
    ];
    for text in bad {
        assert!(pieces(text).is_err(), "{text}");
    }
    assert_eq!(
        pieces("[\"é\"}").unwrap_err().to_string(),
        "the JSON needs a comma or ] at character 5"
    );

    let mut written = String::new();
    write_text("\"\\\n\x01</é", &mut written);
    assert_eq!(written, r#""\"\\\n\u0001\u003c/é""#);
}
