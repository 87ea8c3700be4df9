from ifc_masonry.cli import start

if __name__ == "__main__":
    start()
