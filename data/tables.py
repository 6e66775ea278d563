"""The demos that start from a table of measurements: digits, cars and bikes."""

import io

import numpy as np
import pandas as pd
from demo import SEED, Demo
from PIL import Image
from sklearn.base import BaseEstimator
from sklearn.datasets import load_digits
from sklearn.ensemble import HistGradientBoostingClassifier, RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GroupKFold, StratifiedKFold, cross_val_predict

FOLDS = 5
ISLP_CREDIT = "the ISLP package by James, Witten, Hastie, Tibshirani and Taylor (BSD licence)"
CAR_LABELS = ["mpg", "cylinders", "displacement", "horsepower", "weight", "acceleration", "year"]
BIKE_TASKS = {
    "season": ["winter", "spring", "summer", "autumn"],
    "time": ["night", "morning", "afternoon", "evening"],
    "day": ["working", "off"],
    "weather": ["clear", "cloudy", "wet"],
}
BIKE_MEASUREMENTS = ["temp", "atemp", "hum", "windspeed", "casual", "registered"]
WEATHER_CODES = {"clear": 0, "cloudy/misty": 1, "light rain/snow": 2, "heavy rain/snow": 2}


def out_of_fold(
    task: str,
    model: BaseEstimator,
    features: pd.DataFrame,
    truth: pd.Series,
    groups: pd.Series | None = None,
) -> pd.DataFrame:
    """Predict each row with a model that saw neither it nor its group, and print the accuracy."""
    splitter = StratifiedKFold if groups is None else GroupKFold
    folds = splitter(FOLDS, shuffle=True, random_state=SEED)
    predicted = cross_val_predict(
        model, features, truth, groups=groups, cv=folds, method="predict_proba"
    )
    probabilities = pd.DataFrame(predicted, columns=sorted(truth.unique()))
    accuracy = (probabilities.idxmax(axis=1) == truth).mean()
    commonest = truth.value_counts(normalize=True).max()
    print(f"{task}: accuracy {accuracy:.1%}, commonest class {commonest:.1%}")
    return probabilities


def png_of(pixels: np.ndarray) -> bytes:
    """Return 64 amounts of ink, from 0 to 16, as an 8 x 8 image of black on white."""
    grey = np.rint(255 - pixels.reshape(8, 8) * 255 / 16).astype(np.uint8)
    Image.fromarray(grey).save(file := io.BytesIO(), "PNG", compress_level=0)
    return file.getvalue()


def digits(second: bool = False) -> Demo:
    """Build a digits demo. A forest's votes are soft enough to show which digits look alike."""
    pixels, target = load_digits(return_X_y=True, as_frame=True)
    truth = target.astype(str).rename("digit")
    model, kind = (
        RandomForestClassifier(300, min_samples_leaf=2, random_state=SEED),
        "random forest",
    )
    if second:
        model, kind = LogisticRegression(C=0.001, max_iter=2000), "logistic regression"
    return Demo(
        title="Handwritten digits" + ", second model" * second,
        item="image",
        label="digit",
        about=(
            f"Items are {len(truth):,} images of handwritten digits, and labels are the ten "
            f"digits. The values are model output: a {kind}'s out-of-fold probabilities."
        ),
        credit=(
            "Optical Recognition of Handwritten Digits by E. Alpaydin and C. Kaynak (UCI Machine "
            "Learning Repository), as bundled with scikit-learn (BSD licence)."
        ),
        ids=[f"image-{row:04}" for row in truth.index],
        values=out_of_fold("digit", model, pixels, truth),
        metadata=truth.to_frame().assign(image=[png_of(row) for row in pixels.to_numpy()]),
        rival="digits" if second else "digits-2",
    )


def car_ids(names: pd.Series, years: pd.Series) -> list[str]:
    """Make names unique: add the model year where they repeat, then a number if they still do."""
    ids = names.mask(names.duplicated(keep=False), names + " " + years.astype(str))
    numbers = ids.groupby(ids).cumcount() + 1
    return list(ids.mask(numbers > 1, ids + " (" + numbers.astype(str) + ")"))


def cars(auto: pd.DataFrame) -> Demo:
    """Build the cars demo, with each measurement in its own unit."""
    values = auto[CAR_LABELS].assign(year=auto["year"] + 1900)
    return Demo(
        title="Cars, 1970 to 1982",
        item="car",
        label="specification",
        about=(
            f"Items are {len(auto)} cars, and labels are seven of their specifications. The "
            "values are measurements in their own units, so each column is scaled separately."
        ),
        credit=f"Auto MPG from StatLib at Carnegie Mellon University, as shipped in {ISLP_CREDIT}.",
        ids=car_ids(auto["name"].str.strip(), values["year"]),
        values=values,
        metadata=auto["origin"].map({1: "American", 2: "European", 3: "Japanese"}).to_frame(),
        scale="columns",
    )


def bike_classes(hours: pd.DataFrame) -> pd.DataFrame:
    """Return each hour's true class in every task."""
    codes = {
        "season": hours["season"] - 1,
        "time": hours["hr"] // 6,
        "day": 1 - hours["workingday"],
        "weather": hours["weathersit"].map(WEATHER_CODES),
    }
    return pd.DataFrame(
        {task: codes[task].map(dict(enumerate(names))) for task, names in BIKE_TASKS.items()}
    )


def bikes(hours: pd.DataFrame) -> Demo:
    """Build the bikes demo. No model sees the date, the weekday or the recorded weather class."""
    truth = bike_classes(hours)
    model = HistGradientBoostingClassifier(
        learning_rate=0.05, max_depth=4, early_stopping=False, random_state=SEED
    )
    tasks = []
    for task, names in BIKE_TASKS.items():
        features = hours[BIKE_MEASUREMENTS if task == "time" else [*BIKE_MEASUREMENTS, "hr"]]
        # Neighbouring hours are near copies, so a fold holds out whole days.
        probabilities = out_of_fold(task, model, features, truth[task], groups=hours["day"])
        tasks.append(probabilities[names].add_prefix(f"{task}:"))
    starts = pd.Timestamp("2011-01-01") + pd.to_timedelta(
        (hours["day"] - 1) * 24 + hours["hr"], unit="h"
    )
    return Demo(
        title="Bike-share hours",
        item="hour",
        about=(
            f"Items are {len(hours):,} hours of bike rentals in Washington, DC, in 2011, and "
            "labels are the classes of four tasks: season, time of day, working day and weather. "
            "The values are model output: out-of-fold probabilities from gradient-boosted trees."
        ),
        credit=(
            "Bike Sharing by H. Fanaee-T and J. Gama (UCI Machine Learning Repository), from "
            f"Capital Bikeshare's records, as shipped in {ISLP_CREDIT}."
        ),
        ids=list(starts.dt.strftime("%Y-%m-%d %H:%M")),
        values=pd.concat(tasks, axis=1),
        metadata=truth.assign(
            hour=hours["hr"],
            month=starts.dt.month_name(),
            # The source maps -8 to 39 degrees Celsius onto 0 to 1.
            temperature=(hours["temp"] * 47 - 8).round(1),
            riders=hours["bikers"],
        ),
    )
