# How every script builds the targets. Tracing comparisons would cost more than the solves, and the readers learn
# their words from the seeds.
options=(--sanitizer none --codegen-units 16 --no-trace-compares)
