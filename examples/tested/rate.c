/* In hundredths of a percent. */
int rate(void) {
    return 25;
}
