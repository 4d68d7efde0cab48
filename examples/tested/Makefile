COBFLAGS = -free -Wall -Werror

test: check
	./check

coverage: COBFLAGS += --coverage
coverage: clean test
	gcov --branch-probabilities --branch-counts *.gcda

check: check.cob fee.cob rate.c bands.cpy
	cobc -x $(COBFLAGS) check.cob fee.cob rate.c

clean:
	rm -f check *.gcno *.gcda *.gcov

.PHONY: test coverage clean
