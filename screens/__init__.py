"""The full-screen app. Screens show steps and pass on key presses; the rules live below them."""
