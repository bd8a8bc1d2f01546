"""A quick share of the weld's hard cases. `make regions` runs them all, and the pictures."""

import unittest

import hard_regions


class Regions(unittest.TestCase):
    def test_hard_cases_keep_the_promise_by_geos(self):
        self.assertEqual(hard_regions.try_batch(range(600)), [])
