#include "gateway/runtime/batching.h"

#include "tests/unit/unit.h"

#define START 5000000000U

static struct batching with_busy_lines(size_t count)
{
    struct batching batching = {0};

    for (size_t i = 0; i < count; i++)
        batching_add_line(&batching);
    return batching;
}

TEST(a_small_site_never_waits)
{
    struct batching batching = with_busy_lines(31);

    for (uint64_t now = START; now < START + 10; now++)
        assert_int_equal(batching_next_pause(&batching, now), 0);
}

TEST(a_short_turn_of_a_large_site_is_filled_up_to_a_millisecond)
{
    struct batching batching = with_busy_lines(32);

    assert_int_equal(batching_next_pause(&batching, START), 0);
    assert_int_equal(batching_next_pause(&batching, START + 100000), 900000);
    assert_int_equal(batching_next_pause(&batching, START + 1700000), 300000);
}

TEST(a_loop_that_is_fully_loaded_never_waits)
{
    struct batching batching = with_busy_lines(1000);

    for (uint64_t turn = 0; turn < 10; turn++)
        assert_int_equal(batching_next_pause(&batching, START + turn * 1000001), 0);
}

TEST(the_waiting_ends_with_the_round_of_polls)
{
    struct batching batching = with_busy_lines(32);

    batching_next_pause(&batching, START);
    batching_remove_line(&batching);
    assert_int_equal(batching_next_pause(&batching, START + 1), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_site_never_waits),
        cmocka_unit_test(a_short_turn_of_a_large_site_is_filled_up_to_a_millisecond),
        cmocka_unit_test(a_loop_that_is_fully_loaded_never_waits),
        cmocka_unit_test(the_waiting_ends_with_the_round_of_polls),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
