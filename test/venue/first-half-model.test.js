require("./random-shows").describeHalf(1);
