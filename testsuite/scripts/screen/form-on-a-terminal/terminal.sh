tmux() { command tmux -S socket -f /dev/null "$@"; }
start() {
    trap 'tmux kill-server' EXIT
    tmux new-session -d -x 50 -y 10 "$1; echo status \$?; sleep 300"
}
await() {
    for _ in $(seq 1000); do
        tmux capture-pane -p | grep -q "$1" && return
        sleep 0.02
    done
    show
    return 1
}
show() { tmux capture-pane -p | grep -n .; }
