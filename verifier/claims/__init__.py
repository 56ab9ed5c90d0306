"""The paper's theorems and tables as data, and the searches that test them."""
