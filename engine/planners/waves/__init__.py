"""How much does the pallet store send to the tote store?"""
