"""The Dash app: pages, their panels, and the routes behind them."""
