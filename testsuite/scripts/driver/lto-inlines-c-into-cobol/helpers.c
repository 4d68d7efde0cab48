int gathered;

int negated(int value) { return -value; }

void gather(int *total, const int *part) {
    *total += *part;
    gathered++;
}
