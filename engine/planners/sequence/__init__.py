"""In which order do the pallets come to the refill station?"""
