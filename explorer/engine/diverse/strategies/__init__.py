"""Ways to a cover. The function `slots` of each says what it suits, and on what terms it runs."""
