"""Ways to a list. The function `slots` of each says what it suits, and on what terms it runs."""
