//! `aggarwal lp`.

use crate::support::Folder;

#[test]
fn the_sample_is_solved() {
    let folder = Folder::new().with("a.mps", include_str!("../../../../samples/roster.mps"));
    let ran = folder.run("lp a.mps --format json");
    assert_eq!(ran.says(0, &[]).key("objective"), Some("1011.75"));
    assert!(ran.key("stats").unwrap().contains("solve_seconds"));
    let ran = folder.run("lp a.mps --maximize --format json");
    let explanation = ran.says(4, &["unbounded"]).key("explanation");
    assert!(explanation.unwrap().contains("unbounded"));
    let ran = folder.run("lp a.mps --time-limit 0");
    assert!(ran.says(5, &[]).stderr.starts_with("stopped by the time"));
}

#[test]
fn a_general_matrix_is_sent_to_the_simplex() {
    let text = "ROWS\n N z\n G r\nCOLUMNS\n x z 1 r 3\nRHS\n b r 1\nENDATA\n";
    let folder = Folder::new().with("a.mps", text);
    folder.run("lp a.mps").says(1, &["--algorithm primal"]);
    let ran = folder.run("lp a.mps --algorithm primal --format json");
    assert_eq!(ran.key("objective"), Some("\"1/3\""));
    ran.says(0, &["(1 row, 1 column, 1 pivot, "]);
}
