// The essay that the empty page offers. Its errors are on purpose.

export const SAMPLE = {
  id: "Sample essay",
  markup: "text",
  text: `Why Every School Needs a Garden

Last spring, our class turned an empty corner of the playground into a garden. At first my friend Nadia did not wanted to help, because she thought that digging was boring. Now she has wrote a letter to the head teacher, asking for a second plot. I believe that every school should have a garden.

First, a garden teaches patience. A seed does not care about our timetable, and we had to wait three weeks before the the first leaves appeared. For example, the tomatoes needed water every morning, even when we were tired. We did not recieve any marks for this work, but nobody forgot a turn.

Second, gardening brings people together. There is many students who rarely speak in lessons, yet they become confident when they can show others what to do. It is also a excellent way to understand where our food comes from.

Some parents argue that a garden is too expensive. However, the cost depends of what you grow, and our neighbours were happy to lend us their tools. In conclusion, a small piece of ground can teach lessons that are definately worth the effort.
`,
};
