// Each entry is the forms of one character, then its spellings in Latin letters.

/** As a family name in Cantonese, Hokkien, Wade-Giles, Korean and Vietnamese. Pinyin comes from `any-ascii`. */
export const FAMILY_READINGS = `
  王 wong ong heng vuong, 李 lee lei ly yi rhee i, 张張 chang cheung cheong chong teo teoh tiong jang truong, 刘劉 lau liew lew low lao yoo luu,
  陈陳 chan tan chin chern tran jin, 杨楊 yeung yeo yeoh yong young duong, 黄黃 wong ng ooi wee hwang huynh hoang, 赵趙 chao chiu chew cho jo trieu,
  吴吳 ng goh woo oh o ngo, 周 chou chow chau chew joo, 徐 hsu tsui chui chee seo suh, 孙孫 suen soon son sohn, 马馬 mah beh, 朱 chu choo joo,
  胡 woo wu oh foo ho, 郭 kuo kwok kwek quek kuok kwak quach, 何 ho hoh ha, 林 lam lim lum im, 高 kao ko koh go cao, 罗羅 lo law loh low,
  郑鄭 cheng chang tay teh tee jung jeong chung trinh, 梁 leung leong neo yang luong, 谢謝 hsieh tse chia cheah seah, 宋 sung soong, 唐 tong,
  许許 hsu hui koh khoo khor heo huh, 韩韓 hon, 冯馮 fung foong phung, 邓鄧 teng tang dang, 曹 tsao tso cho chow, 彭 pang phang,
  曾 zeng tseng tsang chan, 肖萧蕭 hsiao siu seow siew, 田 tien tin, 董 tung, 袁 yuen, 潘 poon pun phua phan, 于余俞 yue yee, 蒋蔣 chiang cheung,
  蔡 tsai choi choy tsoi chua chai chae, 杜 tu to toh do, 叶葉 yeh yip ip yap, 程 ching, 苏蘇 so soh soo, 魏 ngai, 吕呂 lui loo, 丁 ting, 任 jen yam,
  沈 shum sum sim shim, 姚 yiu, 卢盧 lo loo loh noh roh, 姜 chiang keung kang gang, 崔 tsui chui choi choe, 钟鍾鐘 chung cheng choong, 谭譚 tam tham,
  陆陸 luk loke, 汪 wong, 范 pham, 金 chin kam kim gim, 石 shih shek sek, 廖 liu liew leow, 贾賈 chia, 夏 hsia ha, 傅符 foo, 方 fong bang, 白 pai pak baek,
  邹鄒 tsou chow, 熊 hsiung hung, 秦 chin chun, 邱丘 chiu yau khoo, 江 chiang kong kang, 尹 wan yoon yun, 薛 hsueh sit, 雷 lui louie, 侯 hau,
  龙龍 lung loong, 黎 lai le, 顾顧 ku koo, 邵 shaw siu, 钱錢 chien chin, 严嚴 yen yim, 武 mo vu vo, 戴 tai, 莫 mok, 孔 kung hung, 汤湯 tong,
  洪 hung ang, 庄莊 chuang chong chng, 简簡 chien kan, 麦麥 mak, 关關 kuan kwan, 伍 ng, 温溫 wan woon, 颜顏 yen ngan gan, 柯 ko kua, 翁 yung ong,
  施 shih sze see, 詹 chan, 游 yu yau, 卓 cho cheuk toh, 邝鄺 kwong, 甘 kam, 岑 shum, 霍 fok, 欧歐区區 ou au aw, 阳陽 yeung, 司 sze ssu, 徒 to,
  阮 yuen nguyen, 朴 park pak bak bag, 申 shin sin, 权權 kwon gwon, 安 ahn, 柳 yoo ryu, 全 jeon jun, 文 man moon mun, 裴 bae bui,
  单單 shan, 解 xie, 仇 qiu, 查 zha, 翟 zhai, 覃 qin, 乐樂 yue lok`;

/** In Japanese family names, without long vowels and before any voicing. */
export const JAPANESE_READINGS = `
  田 ta, 藤 fuji to, 山 yama, 野 no ya, 川河 kawa ko, 木 ki, 井 i, 村 mura, 本元 moto hon, 中仲 naka, 小 ko o, 原 hara wara, 大太 o, 島嶋 shima, 高髙 taka,
  松 matsu, 谷 tani ya gai, 沢澤 sawa, 橋 hashi, 佐 sa, 岡 oka, 崎﨑 saki, 上 ue kami noue, 林 hayashi, 石 ishi, 吉 yoshi ki, 内 uchi nai, 森 mori, 西 nishi,
  口 kuchi, 宮 miya, 伊 i, 鈴 suzu, 平 hira taira, 渡 wata, 辺邊邉 nabe be, 部 be nabe, 池 ike chi, 下 shita shimo, 長 naga ha cho, 永 naga, 水 mizu,
  清 shi kiyo, 加 ka, 斉斎齋齊 sai, 福 fuku, 竹武 take mu, 岩 iwa, 久 ku hisa, 保 ho, 三 mi, 北 kita, 東 higashi azuma to, 南 minami nan, 尾 o, 前 mae,
  浦 ura, 金 kane kana kon, 子 ko, 塚 tsuka, 坂阪 saka, 安 an yasu a, 阿 a, 青 ao, 赤 aka, 白 shira shiro, 黒 kuro, 近 kon chika, 遠 en to, 後 go,
  古 furu ko, 新 ara shin nii, 荒 ara, 今 ima kon, 和 wa, 千 chi, 葉 ha, 菊 kiku, 地 chi, 杉 sugi, 横 yoko, 丸 maru, 増益 masu, 工 ku, 酒 saka,
  柴芝 shiba, 桜櫻 sakura, 浜濱 hama, 菅 suga kan, 市 ichi, 秋 aki, 江 e, 戸 to he, 瀬 se, 堀 hori, 関 seki, 矢屋 ya, 土 tsuchi do, 片 kata, 岸 kishi,
  広廣 hiro, 沼 numa, 熊 kuma, 栗 kuri, 荻 ogi, 萩 hagi, 星 hoshi, 神 kami kan jin, 奥 oku, 植 ue, 根 ne, 倉蔵 kura, 澄住 sumi, 浅 asa, 飯 ii, 梅 ume,
  富冨 tomi, 豊 toyo, 望 mochi, 月 tsuki, 服 hat, 須 su, 賀 ka, 辻 tsuji, 泉 izumi, 柳 yanagi, 篠 shino, 稲 ina, 細 hoso, 深 fuka, 早 haya, 樋 hi,
  日 hi, 比 hi, 嘉 ka, 城 shiro ki jo, 間 ma, 馬 ba ma uma, 場 ba, 多 ta, 見 mi, 津 tsu, 手 te, 町 machi, 宅 yake, 宇 u, 五 i go, 十 ka to, 嵐 rashi,
  笠 kasa, 畑畠 hata hatake, 桑 kuwa, 榎 eno, 若 waka, 米 yone, 徳 toku, 成 nari, 寺 tera, 牧 maki, 岐 ki, 玉 tama, 亀 kame, 鶴 tsuru, 滝瀧 taki, 堤 tsutsumi`;
