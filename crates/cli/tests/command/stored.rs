//! Files that a release wrote must open in every later one. They are never written again: a new
//! format gets a new folder in `tests/stored`.

use std::fs;
use std::path::Path;

use crate::support::Folder;

#[test]
fn answers_of_format_1_verify_and_start_a_solve() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/1");
    for (name, verdict) in [
        ("optimal.min", Some("optimal: cost 15.5")),
        ("infeasible.min", Some("infeasible")),
        ("unbounded.min", Some("unbounded")),
        ("form.min", Some("Shipped: 7")),
        ("pipes.max", Some("flow value 4")),
        ("table.csv", Some("--amount 3")),
        ("stopped.min", None),
    ] {
        let read = |name: &str| fs::read(stored.join(name)).unwrap();
        let folder = (Folder::new().with("problem", read(name)))
            .with("answer", read(&format!("{name}.json")));
        let ran = folder.run("verify problem answer");
        match verdict {
            Some(verdict) => assert!(ran.says(0, &[]).stdout.contains(verdict), "{ran:?}"),
            None => assert!(ran.says(1, &["stopped"]).stdout.is_empty()),
        }
        let [cold, warm] = ["", "--warm answer"]
            .map(|flag| folder.run(&format!("solve problem --format json {flag}")));
        assert_eq!(
            (warm.code, warm.key("objective")),
            (cold.code, cold.key("objective"))
        );
    }
}
