# shellcheck shell=bash
# Runs the parts of a long job, and reports each one's verdict and time. Source it after common.sh.
# A failed part does not stop the others, so that one run shows everything that is wrong.

part_summary=
part_failures=0

# record_part NAME STATUS SECONDS
record_part() {
    local verdict=ok
    (($2 == 0)) || { verdict=FAILED && part_failures=$((part_failures + 1)); }
    part_summary+=$(printf '\n%-24s %-7s %4d s' "$1" "$verdict" "$3")
}

# run_part NAME COMMAND...
run_part() {
    local started=$SECONDS
    echo "== $1"
    # As the condition of an `if`, a function would run on past its first failure.
    set +e
    (
        set -e
        "${@:2}"
    )
    record_part "$1" $? $((SECONDS - started))
    set -e
}

# start_background_part NAME PROGRAM ARGUMENT...
# The part gets only the processor time that the other parts leave, so it may stand still for
# minutes: nothing in it may have a time limit. An earlier background part is finished first.
start_background_part() {
    finish_background_part
    background_name=$1
    background_folder=$(mktemp -d)
    (
        started=$SECONDS
        trap 'echo $((SECONDS - started)) >"$background_folder/seconds"' EXIT
        # Bash would have a background job ignore Ctrl-C.
        env --default-signal=INT,QUIT nice -n 19 "${@:2}"
    ) >"$background_folder/log" 2>&1 &
    background_pid=$!
}

# Waits for the background part, if there is one, and prints its output.
finish_background_part() {
    local status=0
    [[ ${background_pid-} ]] || return 0
    echo "== $background_name, which ran in the background"
    wait "$background_pid" || status=$?
    cat "$background_folder/log"
    record_part "$background_name" "$status" "$(cat "$background_folder/seconds")"
    rm -r "$background_folder"
    background_pid=
}

# Fails if any part did.
report_parts() {
    finish_background_part
    printf '%s\n%-32s %4d s\n' "$part_summary" "in all" "$SECONDS"
    ((part_failures == 0))
}
