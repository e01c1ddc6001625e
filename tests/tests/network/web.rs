//! The web server and the client.

use std::{
    fs,
    io::{Cursor, Read, Write},
};

use scute_tests::{Card, Pi, Setup, examples_card, root, wait_until};
use serde_json::{Value, json};

use crate::{Site, with_site};

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..length).map(|_| random.u8(..)).collect()
}

/// One machine serves for all of these, since a boot costs more than they do.
#[test]
fn a_site_is_served_to_curl_and_to_itself() {
    let card = Card::new();
    card.write("site.lsp", include_str!("site.lsp"));
    card.write("www/index.html", "<p>Home");
    card.write("www/deep/big.bin", noise(60_000));
    card.write("www/.hidden", "secret");
    card.write("www2/beside.txt", "secret");
    let (mut pi, site) = with_site(Setup::new().card(&card));
    pi.value(r#"(network) (load "site.lsp") (httpserver 80 site)"#);

    routes_forms_and_json(site);
    text_stays_text(&mut pi, site);
    files_stay_in_their_folder(site);
    the_screen_is_a_png(&mut pi, site);
    the_client_follows_redirects_and_reads_chunks(&mut pi);
    slow_and_huge_requests_hurt_nothing(&mut pi, site);
}

fn routes_forms_and_json(site: Site) {
    let echo =
        |options: &[&str], path| serde_json::from_str::<Value>(&site.text(options, path)).unwrap();
    let fields = json!([["first", "é"], ["*", "b/c"], ["x", "1 2"], ["y", "&"]]);
    assert_eq!(
        echo(&["-d", "y=%26"], "/echo/%C3%A9/b/c?x=1+2"),
        json!(["POST", "/echo/é/b/c", fields])
    );
    let file = format!("file=@{}", root().join("README.md").display());
    let length = fs::metadata(root().join("README.md")).unwrap().len();
    assert_eq!(echo(&["-F", "a=b", "-F", &file], "/echo/1/")[2][3], json!(["file", length]));

    let data = r#"{"a":[1,-2.5,123456789012345678901234567890,true,null,[]],"b":{"é\n":"\""}}"#;
    assert_eq!(site.text(&["--data-binary", data], "/json"), data);
    let chunked = ["-X", "PUT", "-H", "Transfer-Encoding: chunked", "-H", "Expect: 100-continue"];
    assert_eq!(site.text(&[&chunked[..], &["--data-binary", "abc"]].concat(), "/bytes"), "abc");
    assert_eq!(site.status(&[], "/nowhere"), "404");
    assert!(
        site.text(&["-i"], "/json")
            .starts_with("HTTP/1.1 405 Method Not Allowed\r\nallow: POST\r\n")
    );
    // The second request goes on the first one's connection.
    assert_eq!(site.text(&["-w", " %{num_connects} "], "/files/?[1-2]"), "<p>Home 1 <p>Home 0 ");
}

fn text_stays_text(pi: &mut Pi, site: Site) {
    let page =
        r#"<!DOCTYPE html><a title="&quot;&gt;&lt;b&gt;" hidden="">&quot;&gt;&lt;b&gt;1.5</a>"#;
    assert_eq!(site.text(&[], "/page?text=%22%3E%3Cb%3E"), page);
    assert!(site.text(&["-i"], "/header?text=fine").contains("\r\nx-note: fine\r\n"));
    assert_eq!(site.status(&[], "/header?text=a%0D%0ASet-Cookie:+b"), "500");
    pi.wait_for("a header may not hold a line end");
    assert_eq!(site.text(&[], "/wrong"), "Internal Server Error\n");
    pi.wait_for("car: expected a pair, but got secret");
    pi.wait_for("That ended task");
}

fn files_stay_in_their_folder(site: Site) {
    assert!(site.bytes(&[], "/files/deep/big.bin") == noise(60_000));
    let head = site.text(&["-I"], "/files/");
    assert!(head.contains("text/html") && head.contains("content-length: 7\r\n"), "{head}");
    let paths = [
        "../site.lsp",
        "%2e%2e%2fsite.lsp",
        "..%5csite.lsp",
        "/site.lsp",
        "../www2/beside.txt",
        ".hidden",
        "deep",
        "deep/",
    ];
    let statuses = site.text(&[], &format!("/files/{{{}}}", paths.join(",")));
    assert_eq!(statuses.matches("Not Found\n").count(), paths.len(), "{statuses}");
}

fn the_screen_is_a_png(pi: &mut Pi, site: Site) {
    pi.value("(fullscreen) (pencolor 10 200 30) (fillcircle 40)");
    let mut reader =
        png::Decoder::new(Cursor::new(site.bytes(&[], "/screen"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    let middle = (frame.height / 2 * frame.width + frame.width / 2) as usize;
    assert_eq!(pixels[3 * middle..][..3], [10, 200, 30]);
    pi.value("(textscreen)");
}

fn the_client_follows_redirects_and_reads_chunks(pi: &mut Pi) {
    assert_eq!(
        pi.value(r#"(getv (fromjson (httpget "http://localhost/moved")) 1)"#),
        r#""/echo/a/b""#
    );
    assert_eq!(
        pi.value(r#"(httppost "http://localhost/json" (jsonreply '(1 [])))"#),
        r#""[1,[]]""#
    );
    assert_eq!(pi.value(r#"(tcpserver 81 'chunks) (httpget "http://localhost:81")"#), r#""abcé""#);
    let failures = [
        ("http://localhost/circle", "there are too many redirects"),
        ("http://localhost/nowhere", "the answer was 404 Not Found"),
        ("http://localhost:82/", "the connection was refused"),
        ("https://localhost/", "https needs TLS, which Scute does not have"),
    ];
    for (url, why) in failures {
        assert_eq!(pi.error(&format!("(httpget {url:?})")), format!("cannot fetch {url}: {why}"));
    }
    let unanswered =
        r#"(setq deaf (tcplisten 83)) (httpfetch 'get "http://localhost:83" nil nil 50)"#;
    assert!(pi.error(unanswered).ends_with("the time ran out"));
}

fn slow_and_huge_requests_hurt_nothing(pi: &mut Pi, site: Site) {
    let answer_to = |request: &str| {
        let mut stream = site.connect();
        stream.write_all(request.as_bytes()).unwrap();
        let mut answer = [0; 12];
        stream.read_exact(&mut answer).unwrap();
        String::from_utf8_lossy(&answer[9..]).into_owned()
    };
    assert_eq!(answer_to("PUT /bytes HTTP/1.1\r\nContent-Length: 999999999\r\n\r\n"), "413");
    assert_eq!(answer_to(&format!("GET /{}", "a".repeat(20_000))), "431");
    assert_eq!(answer_to("(stop 0)\r\n"), "400");

    pi.value("(stoptasks) (httpserver 80 site '((milliseconds . 200)))");
    assert_eq!(answer_to("GET / HT"), "408");

    // Two who never finish take both seats, and would keep them for an hour.
    pi.value("(stoptasks) (httpserver 80 site '((connections . 2) (milliseconds . 3600000)))");
    let _slow = [site.connect(), site.connect()];
    wait_until("both were accepted", || pi.value("(length (tasks))") == "3");
    assert_eq!(site.text(&[], "/files/"), "<p>Home");
    pi.value("(kill (car (tasks)))");
    wait_until("the connections ended with their server", || pi.value("(tasks)") == "nil");
}

#[test]
fn the_manual_is_true_and_its_example_serves_readings() {
    let (mut pi, site) = with_site(Setup::new().card(&examples_card()));
    let page = fs::read_to_string(root().join("docs/network.md")).unwrap();
    for block in page.split("```lisp\n").skip(1) {
        pi.converse(block.split("```").next().unwrap());
    }
    let output = pi.run("(stoptasks) (standard-lisp)\n(load \"examples/webplot.lsp\")");
    assert!(output.contains("The plot is at http://10.0.2.15/"), "{output}");
    pi.value("(de webplot_reading () 42.5)");
    wait_until("the new reading was served", || site.text(&[], "/readings").contains("[42.5,"));
    assert!(site.text(&["-L", "-d", "title=<b>"], "/title").contains("<h1>&lt;b&gt; "));
}
