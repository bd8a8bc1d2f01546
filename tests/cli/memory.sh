# Under a cap on memory, the default limits are lower.

test_a_table_too_long_for_the_memory_is_refused_by_the_name_of_a_limit() {
    # A sanitizer cannot start under a cap.
    (ulimit -v 262144 && mdspline --version) >/dev/null 2>&1 || return 0
    awk 'BEGIN { for (i = 0; i < 600000; i++) print i "," i % 7 }' >long.csv
    if (ulimit -v 262144 && mdspline convert long.csv long.mds --jobs 1) 2>message; then
        fail "it was not refused"
    fi
    expect_text message "limit of 524288, which --max-points raises"
    mdspline info long.csv --quiet >/dev/null
}
