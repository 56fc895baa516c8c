//! The page of `problog explain --html`, as a browser shows it.

use serde_json::{Value, json};

use crate::chromium::Chromium;
use crate::command;

const HOSTILE: &str = r#"x</script><img src=a.png onerror="document.title=1">&amp;\"#;

const PROGRAM: &str = r#"
    0.9::link(start, strong). 0.8::link(finish, strong).
    0.3::link(start, 'x</script><img src=a.png onerror="document.title=1">&amp;\\').
    0.2::link('x</script><img src=a.png onerror="document.title=1">&amp;\\', finish).
    0.6::link(strong, 'WWWWWWWWWWWWWWWWWWWWWWWW β\n"]]></text></svg><style>').
    0.1::link('WWWWWWWWWWWWWWWWWWWWWWWW β\n"]]></text></svg><style>', finish).
    edge(X,Y) :- link(X,Y) ; link(Y,X).
    path(X,Y) :- edge(X,Y) ; edge(X,Z), path(Z,Y).
    query(path(start, finish)).
"#;

/// The probabilities of the links that are not dimmed, rising.
fn bright_links(browser: &mut Chromium) -> Value {
    browser.evaluate(
        "all('.link').filter(link => getComputedStyle(link).opacity == 1)
            .map(link => parseFloat(link.textContent)).sort()",
    )
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_draws_highlights_and_fetches_nothing() {
    let (mut problog, directory) = command(&[("m.pl", PROGRAM)], "explain m.pl --html page.html");
    assert!(problog.output().unwrap().status.success());
    let mut browser = Chromium::open(&directory.path().join("page.html"));

    // The graph is drawn beside the ranking, and each name fits its box.
    assert_eq!(
        browser.evaluate("all('.asked text').map(t => t.textContent)"),
        json!(["start", "finish"])
    );
    let fits =
        "all('.node').map(n => n.children[2].getBBox().width < n.children[1].getBBox().width)";
    assert_eq!(browser.evaluate(fits), json!(vec![true; 5]));
    let is_beside = "(([graph, ranking]) => graph.width > 200 && graph.height > 100
        && graph.right <= ranking.left && ranking.top < graph.bottom)
        (all('svg, .ranking').map(part => part.getBoundingClientRect()))";
    assert_eq!(browser.evaluate(is_beside), true);

    let widths = browser.evaluate(
        "all('.link').sort((a, b) => parseFloat(a.textContent) - parseFloat(b.textContent))
            .map(link => parseFloat(getComputedStyle(link.querySelector('path')).strokeWidth))",
    );
    let widths: Vec<f64> = serde_json::from_value(widths).unwrap();
    assert!(widths.len() == 6 && widths.is_sorted_by(|a, b| a < b), "{widths:?}");

    let names = browser.evaluate("all('.node title').map(title => title.textContent)");
    assert!(names.as_array().unwrap().contains(&json!(HOSTILE)), "{names}");
    let elements = browser.evaluate("all('img, script, style, svg').map(e => e.localName)");
    assert_eq!(elements, json!(["style", "svg", "script"]));
    assert_eq!(browser.evaluate("document.title"), "Why path(start,finish)");

    let every_link = json!([0.1, 0.2, 0.3, 0.6, 0.8, 0.9]);
    assert_eq!(bright_links(&mut browser), every_link);
    browser.point_at(".proofs tr:nth-child(2)", false);
    assert_eq!(bright_links(&mut browser), json!([0.2, 0.3]));
    browser.point_at("h1", false);
    assert_eq!(bright_links(&mut browser), every_link);
    browser.evaluate("all('.proofs tr')[2].focus()");
    assert_eq!(bright_links(&mut browser), json!([0.1, 0.6, 0.9]));
    browser.point_at(".caption.best", true);
    browser.point_at("h1", false);
    assert_eq!(bright_links(&mut browser), json!([0.9]));
    let lit = browser.evaluate("all('tr.lit').map(row => row.cells[2].innerText)");
    assert_eq!(lit, json!(["0.9", "0.72", "0.054"]));
    browser.point_at("h1", true);
    assert_eq!(bright_links(&mut browser), every_link);

    let requests = browser.events("Network.requestWillBeSent");
    let urls: Vec<_> =
        requests.iter().map(|event| event["request"]["url"].as_str().unwrap()).collect();
    assert!(matches!(urls[..], [only] if only.ends_with("/page.html")), "{urls:?}");
    for complaint in ["Log.entryAdded", "Runtime.exceptionThrown"] {
        assert_eq!(browser.events(complaint), Vec::<&Value>::new());
    }

    // The policy would stop a script that did get in.
    let inject = "(document.body.append(Object.assign(document.createElement('script'),
        { text: 'document.title = 1' })), document.title)";
    assert_eq!(browser.evaluate(inject), "Why path(start,finish)");
}
