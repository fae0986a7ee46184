dat_path = r'C:\data\a.bin'
n_channels_dat = 385
sample_rate = 32000.
hp_filtered = False