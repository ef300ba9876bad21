def install_demo() -> dict[str, str]:
    return {}
