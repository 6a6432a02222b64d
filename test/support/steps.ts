export const url = ({ publicId }) => `https://www.linkedin.com/in/${publicId}`;
export const INVITE = { type: 'invite', note: 'Hi {{firstName}}' };
export const message = (text) => ({ type: 'message', text });
export const wait = (duration) => ({ type: 'wait', duration });
export const texts = async (user) => (await user.world.writes()).map(({ text }) => text);
