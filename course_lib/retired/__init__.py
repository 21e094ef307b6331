"""What only older copies of the lessons use. Students keep their copies, so it stays, but nobody needs to read it."""

# The exercises in each released copy of a lesson, by the lesson's number, with the earliest copy first.
COPIES = {
    1: ["pattern open_tills in_ratio fool_the_walk long_sides change_point one_shift fool_the_weight unknown_levels "
        "any_signs",
        "open_tills fool_the_walk change_point drying_time unknown_levels stubborn_station one_of_each fool_the_weight "
        "one_shift any_signs",
        "open_tills change_point load_cart node_bound plan_farm one_shift fool_the_walk unknown_levels drying_time "
        "one_of_each any_signs"],
    2: ["permutation_matrix short_moves meters assembly crews within_limits block trap",
        "permutation_matrix short_moves meters boxes crews within_limits cuts block trap",
        "permutation_matrix short_moves meters boxes parcels pairs_or_groups audit theatres within_limits crews cuts "
        "block trap"],
    3: ["convex bottom efficient purchases pairs survey staffing trap merge",
        "convex efficient tail bottom purchases survey dual trap merge",
        "convex efficient guarantee search bottom purchases survey tail merge dual satellite"],
}  # fmt: skip
