"""A sample site with its simulator and headquarters, to try the program without a station."""
